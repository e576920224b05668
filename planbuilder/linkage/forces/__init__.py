"""Kinetostatics: loads, reactions group by group, Zhukovsky's lever and friction.

Read `analysis` first, then `equilibrium` and `dyads`.
"""
