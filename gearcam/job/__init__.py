"""What users store: job files, tables of jobs and machine files."""
