"""The Treewright language server."""
