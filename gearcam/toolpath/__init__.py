"""From a plate to the moves that cut it. Knows no gears and no G-code."""
