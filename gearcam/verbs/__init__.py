"""One public function a command. Lengths in their results are in the job's units."""
