"""The largest program that gearcam reads, and so the largest that it writes."""

MOST_BYTES = 128 * 2**20
MOST_BLOCKS = 3_000_000  # executed, with every subprogram call counted out
MOST_CALL_DEPTH = 32
