"""Indexes that keep the work on a lexicon small, whatever its size."""
