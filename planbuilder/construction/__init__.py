"""Internal. Plane geometry, formulas and the record of a construction. Knows no mechanisms."""
