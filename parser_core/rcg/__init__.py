"""Range Concatenation Grammars (Boullier 2000), the pivot of every formalism."""
