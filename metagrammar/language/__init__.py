"""The XMG language: its syntax, its names, and what can be checked without compiling."""
