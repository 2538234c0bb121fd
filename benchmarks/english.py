"""Sentences over XTAG's lexicon, beyond those of its suite."""

LONG = (
    "the colonel thinks that the chaplain opened the wooden door with the silver key in the room "
    "with the detective with the gun on Monday",
    "the man who likes the woman who punished the colonel sold a cake to the chaplain with the "
    "sword in the house on the river",
    "Yossarian thinks that Milo thinks that the colonel wants to sell the blue cotton to the "
    "woman with the sword in the cave on Tuesday",
    "the colonel sold the cotton and the cake to the woman and the chaplain with the silver key "
    "in the room with the wooden door",
    "the door to the house was opened by the detective who thinks that Mary put the key in the "
    "pocket with the man who sleeps",
    "Bill asked the woman who wants to write a document a question in the room with the "
    "bombardier who opened the door with a key",
)

_SOLD = "Milo sold a cake to the colonel with his gun"
_OPENED = "the colonel thinks that the chaplain opened the door with the silver key"

FAILURES = {
    "feature-clash": (
        ("Bill wants to sleep", "sleep", "sleeps"),
        ("the door was opened by the detective with a key", "opened", "opens"),
        (LONG[2], "sell", "sells"),
    ),
    "no-derivation": (
        ("the man sleeps", "the man", "man the"),
        (_SOLD, "a cake", "cake a"),
        (_OPENED, "silver key", "key the"),
        (LONG[0], "the gun", "gun the"),
    ),
    "unknown-word": ((_OPENED, "chaplain", "chaplin"),),
}
"""By the code of the problem: a sentence that parses, and the replacement that makes it fail."""
