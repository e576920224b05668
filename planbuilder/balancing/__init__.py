"""Internal. Static balancing of four-link mechanisms by substitute masses."""
