"""The root between two flanks: generated, circular or a Bezier curve."""
