"""Root and contact stress, by formula and by finite elements."""
