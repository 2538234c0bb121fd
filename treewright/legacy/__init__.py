"""The command lines of the tools that Treewright takes over from."""
