"""Internal. Kinetostatics: loads, reactions group by group, Zhukovsky's lever and friction."""
