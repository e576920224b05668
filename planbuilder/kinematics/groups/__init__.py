"""Internal. One file for each kind of group: how it is placed, and its vector equations."""
