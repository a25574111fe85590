"""What users store: job files and tables of jobs."""
