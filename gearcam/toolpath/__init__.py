"""From the exact gear to the moves that cut it. Knows no G-code."""
