"""Results for a person to read: summaries, plots, the set-up sheet and exports."""
