"""Scope: dominance graphs, and the readings that they leave open."""
