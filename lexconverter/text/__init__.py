"""The text formats: a file is cut into entries, and each is read on its own."""
