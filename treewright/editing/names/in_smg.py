"""The features and values of an SMG file. Its other names are those of `editing.smg`."""

from metagrammar.language.statements import Place
from metagrammar.smg import syntax as s
from treewright.editing.names.mentions import Block, Item, Slot, Spelling, Written
from treewright.editing.smg.source import Source


def smg_blocks(source: Source) -> list[Block]:
    item = Item()
    for mention in source.of_kind("feature", "value"):
        _, line, column, _, end = mention.span
        quotes = source.lines[line - 1][column - 1] in "\"'"
        place = Place(line, column + quotes, line, end - quotes)
        spelling: Spelling = "string" if quotes else "smg"
        if mention.kind == "feature":
            item.add(Written("feature", mention.text, place, spelling))
            continue
        # A template or a variable may take a value to any feature.
        item.add(Written("value", mention.text, place, spelling, Slot("feature", mention.feature)))
        if mention.feature == "lex" or (quotes and isinstance(mention.item, s.Template)):
            item.fixed_words.append(item.written[-1])
    for token in source.unread:
        item.add(Written("unread", token.text, Place(*token.span[1:]), "guess"))
    return [Block(item, source.file, 0)]
