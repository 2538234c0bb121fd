"""Tree Furcating Grammars, parsed as the tree-adjoining grammars they convert to."""
