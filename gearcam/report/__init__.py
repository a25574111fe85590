"""Drawings, plots and the set-up sheet."""
