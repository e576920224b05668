"""The figures that several chapters draw, each as one scaled block. Read `plans` first."""
