"""The mechanism: its model, structure, motion and forces, in SI and in no language.

Read `kinematics/groups/pinned.py` first: it is the textbook's page on a dyad, as code.
"""
