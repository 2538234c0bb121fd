"""SMG metagrammars, which compile to factorised trees (Villemonte de la Clergerie 2010)."""
