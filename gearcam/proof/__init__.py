"""Whether the moves of a program make the part, and make it safely."""
