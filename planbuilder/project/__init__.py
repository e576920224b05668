"""A whole project: all of its chapters together, from its file to its results and sheets.

Read `reader`, then `report` and `sheets`.
"""
