"""From valued classes to entries: evaluation, solving, caching and diagnosis."""
