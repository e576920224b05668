"""Positions, velocities and accelerations, found by the plans that a student draws.

Read `mechanism` first, then `plan`. `cycle` finds the strokes and numbers the positions.
"""
