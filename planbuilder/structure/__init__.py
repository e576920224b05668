"""Internal. Pairs, mobility and Assur groups. Knows nothing of motion."""
