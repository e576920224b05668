"""What everything else stands on: errors, wording, files, and the reading of typed values.

Read `keys` first: it declares the keys of a project file, and `section` reads their values.
"""
