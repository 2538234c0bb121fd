"""Formatting: other white space, the same tokens and comments."""
