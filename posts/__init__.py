"""The built-in posts, one dialect a file."""
