"""How each kind of group is placed, and its vector equations. Read `pinned` first."""
