"""Machine files, tools and the set-up of a cut. Knows no gears."""
