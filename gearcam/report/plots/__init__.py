"""Pictures, each in a file of its own, so that matplotlib is loaded only to draw."""
