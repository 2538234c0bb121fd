"""Formalisms and algorithms. Nothing here opens a file or knows an editor."""
