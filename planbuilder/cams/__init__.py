"""Internal. Disc cams: laws of motion, least sizes, profiles and their constructions."""
