"""The note as a Word file. Read `document` first."""
