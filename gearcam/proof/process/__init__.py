"""Whether a program cuts safely: one plain function for each check."""
