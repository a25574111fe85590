"""A part or a path in the formats of other programs."""
