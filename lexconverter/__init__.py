"""Lexicons as text (.lex, .mph, .mac) and as XML: reading, checking, converting."""
