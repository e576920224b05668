"""Internal. Pages to files. Knows nothing of mechanics."""
