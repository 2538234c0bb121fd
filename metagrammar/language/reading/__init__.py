"""From the text of a file to its items: classes, declarations and `value` lines."""
