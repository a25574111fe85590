"""A part with its thickness: STEP, STL and a drawing to send."""
