"""Internal. Judging a student's measurements, and naming the slip behind the wrong ones."""
