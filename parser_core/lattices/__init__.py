"""Input that is more than a row of words: alternatives, multi-word forms, and covers of it."""
