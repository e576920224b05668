"""Pairs, mobility and Assur groups, with no motion yet. Read `chain`, then `analysis`."""
