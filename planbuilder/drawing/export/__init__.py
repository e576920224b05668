"""Pages as SVG, PDF, PNG and DXF. Read `formats` first."""
