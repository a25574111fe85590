"""From NC text to the moves of the cutter, as a control runs it."""
