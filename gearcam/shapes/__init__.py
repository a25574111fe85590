"""Contours, workpieces and plates: what is cut, whatever it is for. Knows no gears."""
