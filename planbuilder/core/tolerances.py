"""When two numbers count as equal. The step of one numerical method is named beside that method."""

ROUNDING = 1e-9
"""A value, or a share of a like value, that is only the rounding of exact arithmetic."""
UNSEEN = 1e-6
"""The same for a result that has come through an iteration or a long chain of constructions."""
NOISE = 1e-7
"""Newtons, or newton-metres, below which a load is a rounding error."""
SINGULAR = 1e-12
"""A margin this close to zero is a dead point, to the precision of the arithmetic."""
