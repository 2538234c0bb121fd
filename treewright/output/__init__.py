"""Results and problems as text, JSON, XML and SVG."""
