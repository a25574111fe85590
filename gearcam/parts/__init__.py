"""Flat parts besides gears: racks, drawings, and plates of several."""
