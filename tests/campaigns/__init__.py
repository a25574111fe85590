"""What each kind of campaign does with one seed."""
