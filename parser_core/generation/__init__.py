"""From a grammar to its sentences."""
