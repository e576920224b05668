"""Internal. Lines and lettering in millimetres, y up. Knows nothing of mechanics."""
