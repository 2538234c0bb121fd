"""What can be told of a project within a keystroke: no family of its grammar is compiled."""
