"""Plane geometry that knows no gears. A point is a complex number, so a rotation is a product."""
