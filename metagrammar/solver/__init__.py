"""The trees that a description denotes."""
