"""Feature-based Tree-Adjoining Grammar: anchoring, conversion to RCG, reading the forest."""
