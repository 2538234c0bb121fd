"""Runs one task on many sentences: in order, on all cores or a cluster, and resumably."""
