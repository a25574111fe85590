"""Searches for a stronger pair that still meshes and can still be cut."""
