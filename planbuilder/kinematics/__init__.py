"""Internal. Positions, velocities and accelerations by construction, in SI and in no language."""
