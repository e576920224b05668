"""Internal. Trusses: support reactions, bar forces and the Maxwell–Cremona diagram."""
