"""The chapters of the course, a folder for each.

Read `interface` first: the rest of the program knows a chapter only through it. `catalogue` lists
the chapters, and `common` holds what they are given and what they share.
"""
