"""Judging a student's measurements, and naming the slip behind the wrong ones.

Read `judging` first. `replay` makes the construction again, with one of the `slips` in it.
"""
