"""The exact gear: flanks, roots, bores, measurements and pairs."""
