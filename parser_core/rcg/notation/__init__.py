"""The text syntax of RCG and CFG files, line by line."""
