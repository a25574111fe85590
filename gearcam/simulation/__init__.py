"""Reads NC text as a control would, and compares the cut with the exact gear."""
