"""What is wrong with trees, and with the entries that should anchor them."""
