"""What a shop's own programs show of its control."""
