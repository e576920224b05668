"""What every chapter is given, and the pieces that they share. Read `study` first."""
