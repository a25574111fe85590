"""The page in the browser: a thin layer over the verbs."""
