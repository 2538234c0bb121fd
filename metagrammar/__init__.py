"""Tree grammars, as XMG writes them."""
