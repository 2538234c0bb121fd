"""What a user may do to a text."""

import re

_TYPED = [
    *"{}[]()|;:,.=*?!%\"'<>/@ \n\té𐌰\u200f\xa0\u0301\f\r→∗⇒≫$#~-\\",
    *("\r\n", "/*", "*/", "->", "=>", "class ", "include ", "macro ", "9" * 30, "", "", ""),
]


def an_edit(chance, text):
    """A slip of a key, a word for another, lines that are moved, or a text that is cut short."""
    words = list(re.finditer(r"\w+", text))
    start = chance.randint(0, len(text))
    match chance.randrange(16):
        case 0 | 1 | 2 if words:
            return *chance.choice(words).span(), chance.choice(words)[0]
        case 3 | 4 if words:
            end = chance.choice(words).end()
            return end, end, chance.choice("sxe")
        case 5 | 6 | 7:
            lines = text.splitlines(keepends=True) or [""]
            start, first = text.rfind("\n", 0, start) + 1, chance.randrange(len(lines))
            return start, start, "".join(lines[first : first + chance.randint(1, 10)])
        case 8:
            return start, len(text), ""
    return start, min(len(text), start + chance.choice([0, 0, 1, 2, 60])), chance.choice(_TYPED)
