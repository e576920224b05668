"""Internal. Steady running of a machine with one crank, and the flywheel that it needs."""
