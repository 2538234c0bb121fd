"""A workbench for tree-adjoining grammars."""
