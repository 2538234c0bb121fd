"""Frame semantics: typed feature structures (Kallmeyer and Osswald 2013)."""
