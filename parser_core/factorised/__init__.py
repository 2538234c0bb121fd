"""Parses trees with alternatives, guards, stars and shuffles without unfolding them."""
