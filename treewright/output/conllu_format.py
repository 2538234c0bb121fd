"""Dependencies as CoNLL-U."""

import re
from collections.abc import Iterator

from parser_core.features.values import Atoms, Structure
from parser_core.lexicon import FormEntry
from parser_core.wording import printable
from treewright.parses import entries_of
from treewright.results import Result, require_dependencies

_NOTHING = "_"


def conllu_blocks(result: Result, ranks: range, number: int) -> Iterator[str]:
    """One for each parse, with its blank line. `number` is that of the sentence, from 1."""
    require_dependencies(result)
    for rank in ranks:
        parse = result.parses[rank]
        entries, tokens = entries_of(parse), parse.tokens
        text = result.sentence if result.paths is None else " ".join(tokens)
        lines = [f"# sent_id = {number}-{rank + 1}", f"# text = {_field(text)}"]
        for token, head, label in parse.dependencies or ():
            lemma = xpos = features = ""
            if token in entries:
                form, entry = entries[token]
                lemma, xpos, features = entry.lemma, entry.cat, _features(form)
            above = "0" if head is None else str(head + 1)
            xpos, label = ("_".join(each.split()) for each in (xpos, label))
            fields = tokens[token], lemma, "", xpos, features, above, label, "", ""
            lines.append("\t".join([str(token + 1), *map(_field, fields)]))
        if parse.dependencies:
            yield "\n".join(lines) + "\n\n"


def _field(text: str) -> str:
    return printable(" ".join(text.split())) or _NOTHING


def _features(form: FormEntry) -> str:
    found: dict[str, str] = {}
    pending = [(each.name, each.value) for each in form.features]
    for path, value in pending:  # It grows.
        if isinstance(value, Structure):
            pending += [(f"{path}.{each.name}", each.value) for each in value.features]
        elif isinstance(value, Atoms) and any(value.members) and not value.negated:
            found[_escaped(path)] = ",".join(map(_escaped, sorted(value.members)))
    return "|".join(f"{name}={found[name]}" for name in sorted(found, key=str.lower))


def _escaped(text: str) -> str:
    """The format has no escapes of its own, so these are those of URLs."""
    return re.sub(
        r"[|=,%\s\0-\x1f\x7f-\x9f]",
        lambda match: "".join(f"%{byte:02X}" for byte in match[0].encode()),
        text,
    )
