"""The project's names as items, for whichever kind of file wants them."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator

from parser_core.lexicon import NO_FAMILY, VOID_FAMILY
from parser_core.problems import Span
from parser_core.wording import listing
from treewright.editing.completion.items import Item, items
from treewright.editing.knowledge.project import Knowledge

_NO_FEATURES_OF_WORDS = ("top", "bot", "color", "mark", "name", "rank")


def families(knowledge: Knowledge, cat: str, typing_on: int = 0) -> list[Item]:
    """Those that fit, then those of which that is unknown; all, if that leaves none.

    `typing_on` is the line of the file in hand whose family is no evidence, as it is being typed.
    """
    entries, place = knowledge.lexicon.lemmas, Span.of_line(str(knowledge.path), typing_on)
    counts = Counter((model.family, model.cat) for _, _, model in entries.rows())
    typed = (each for each in entries.on_lines(place) if each.family_span.line == typing_on)
    used: dict[str, set[str]] = defaultdict(set)
    for family, category in counts - Counter((each.family, each.cat) for each in typed):
        used[family].add(category)
    fitting, others = [], []
    for name in knowledge.families or used.keys() - {VOID_FAMILY, NO_FAMILY}:
        written, is_open = knowledge.anchor_categories(name)
        known = written | used[name] if is_open else written
        item = Item(name, "family", listing(sorted(known), "or"))
        if not cat or cat in known:
            fitting.append(item)
        elif is_open:
            fitting.append(item._replace(rank=2 if known else 1))
        else:
            others.append(item)
    return [*(fitting or others), Item(VOID_FAMILY, "family", "anchors nothing", 3)]


def categories(knowledge: Knowledge, lemma: str = "") -> list[Item]:
    """Those that the lemma has elsewhere come first, and those that no word has yet last."""
    lexicon = knowledge.lexicon
    own = {form.cat for form in lexicon.forms.with_lemmas([lemma]) if form.cat}
    own.update(entry.cat for entry in lexicon.lemmas.with_word(lemma))
    return [
        *items(sorted(own), "category"),
        *items(knowledge.categories(), "category", 1),
        *items(knowledge.values("cat"), "category", 2),
    ]


def lemmas(knowledge: Knowledge, form: str = "") -> Iterator[Item]:
    """Those that start as the form does come first."""
    found: dict[str, dict[str, None]] = defaultdict(dict)
    for name, _, model in knowledge.lexicon.lemmas.rows():
        found[name][model.cat] = None
    for name, cats in found.items():
        is_near = form[:3].casefold() == name[:3].casefold()
        yield Item(name, "lemma", ", ".join(cats), 0 if is_near else 1)


def words(knowledge: Knowledge, start: str = "") -> Iterator[Item]:
    """Of the forms, those that start so in any letter case."""
    found: dict[str, dict[str, None]] = defaultdict(dict)
    for word, lemma, model in knowledge.lexicon.forms.rows():
        if word.casefold().startswith(start):
            found[word][f"{lemma} ({model.cat})"] = None
    for word, readings in found.items():
        yield Item(word, "form", ", ".join(readings))
    yield from items(sorted(knowledge.lexicon.coanchor_words), "form")


def features(knowledge: Knowledge, given: Container[str] = ()) -> Iterator[Item]:
    """Those that the lexicons use already come first."""
    for name in knowledge.features():
        is_used = name in knowledge.values_in_use
        if name not in given and (is_used or name not in _NO_FEATURES_OF_WORDS):
            yield Item(name, "feature", listing(knowledge.values(name), "or"), 1 if is_used else 2)
