"""Handouts and the explanatory note, retold from the sheets' exhibits and tables.

Read `manuscript` first for the note, and `lessons` for a handout.
"""
