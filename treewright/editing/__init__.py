"""Answers to an editor's questions, in spans and plain records. Nothing here knows a protocol."""
