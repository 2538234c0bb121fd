"""Projects: which files belong together, and what has been read of them."""
