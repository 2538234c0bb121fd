"""Words that select no tree, and the layer of the lexicon that fails them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from parser_core.grammar import NodeType
from parser_core.hypertags import family_of, lacks_family, trees_name
from parser_core.lattices.lattice import Arc, Lattice
from parser_core.lexicon import NO_FAMILY, VOID_FAMILY, FormEntry, LemmaEntry, Lexicon
from parser_core.problems import Problem, Related
from parser_core.tag.anchoring import misfit
from parser_core.tag.parser import TagParser
from parser_core.tag.selection import Selector
from parser_core.wording import did_you_mean, listing, nearest, quoted

_LONGEST_ENDING = 4


def _places(arcs: Iterable[Arc]) -> dict[str, tuple[int, ...]]:
    """The tokens of each word."""
    places: dict[str, dict[int, None]] = {}
    for arc in arcs:
        places.setdefault(arc.word, {}).update(dict.fromkeys(range(arc.start, arc.end)))
    return {word: tuple(own) for word, own in places.items()}


def unknown_forms(parser: TagParser, tokens: Sequence[str] | Lattice) -> list[Problem]:
    """A token within a multi-word form needs no entry of its own."""
    lattice = parser.lattice(tokens)
    steps = [s for s in lattice.steps_outside_phrases() if not parser.knows(s.word)]
    spelt = parser.fixed_words(lattice.words) if steps else set()
    return [
        replace(_unknown_form(parser, word), tokens=places)
        for word, places in _places(steps).items()
        if word not in spelt
    ]


def _unknown_form(parser: TagParser, word: str) -> Problem:
    selector, lexicon = parser.selector, parser.selector.lexicon
    if cause := lexicon.broken_forms.get(word):
        return _left_out(f"the form entry of '{word}' is left out", cause, "form")
    if lexicon.forms:
        message = f"'{word}' has no form entry"
        if phrases := parser.phrases.containing(word):
            message += f", and is only a part of {listing(quoted(phrases))}"
        near = lexicon.words_near(word)
    else:
        message = f"'{word}' is in no tree of the grammar"
        for tree in selector.grammar.trees():
            values = (f.value for n in tree.tuple_nodes_of(NodeType.LEX) for f in n.features.walk())
            if tree.defect and word in map(str, values):
                message = f"'{word}' is in the tree {tree.name}, but that {tree.defect}"
        shapes = (tree.shape for tree in selector.unanchored)
        near = nearest(word, (w for s in shapes for ws in s.words.values() for w in ws if w))
    related = []
    miscased = any(other.casefold() == word.casefold() for other in near)
    if lemmas := [] if miscased else likely_lemmas(lexicon, word):
        forms = list(dict.fromkeys(form for lemma in lemmas for form in lexicon.forms_of(lemma)))
        spelt = listing(quoted(dict.fromkeys(form.form for form in forms)))
        name = lemmas[0].lemma
        message += f"; the lemma '{name}' has {f'only {spelt}' if forms else 'no form at all'}"
        if forms:
            related.append(Related(forms[-1].span, f"a form of '{name}': add '{word}' beside it"))
        related.append(Related(lemmas[0].lemma_span, f"the lemma '{name}'"))
        message += did_you_mean([w for w in near if all(form.form != w for form in forms)])
        near = near or tuple(dict.fromkeys(form.form for form in forms))[:3]
    else:
        message += did_you_mean(near)
    for other in near:
        if not lemmas and (readings := lexicon.readings(other)):
            related.append(Related(readings[0].form_span, f"the form '{other}'"))
    return Problem(
        "unknown-word",
        "error",
        message,
        related=tuple(related),
        suggestions=near,
        layer="form",
    )


def _left_out(message: str, cause: Problem, layer: str) -> Problem:
    related = (Related(cause.span, cause.message),) if cause.span else ()
    message += f": {cause.message}"
    return Problem("unknown-word", "error", message, related=related, layer=layer)


def likely_lemmas(lexicon: Lexicon, word: str, shortest: int = 3) -> list[LemmaEntry]:
    """The entries of the lemma that the word seems to inflect: 'baking' is 'bak(e)' + 'ing'."""
    word = word.casefold()

    def fit(lemma: str) -> tuple[int, bool]:
        lemma = lemma.casefold()
        if lemma == word:
            return len(word) + 1, True
        for stem in (lemma, lemma[:-1]):
            if (
                len(stem) >= (shortest if stem == lemma else 3)
                and word.startswith(stem)
                and len(word) - len(stem) <= _LONGEST_ENDING
            ):
                return len(stem), stem == lemma
        return 0, False

    best = max(lexicon.lemmas.words(), key=fit, default="")
    return lexicon.lemmas.with_word(best) if fit(best)[0] else []


def words_without_trees(parser: TagParser, tokens: Sequence[str] | Lattice) -> list[Problem]:
    """Known forms that lead nowhere, and that no tree of the sentence spells either."""
    selector, lattice = parser.selector, parser.lattice(tokens)
    spelt = parser.fixed_words(lattice.words)
    # A multi-word form that leads nowhere does no harm if its tokens do without it.
    needed = [
        arc
        for arc in lattice.phrases
        if not all(token in spelt or selector.anchored_by(token) for token in arc.tokens)
    ]
    return [
        replace(problem, tokens=places)
        for word, places in _places([*lattice.steps_outside_phrases(), *needed]).items()
        if word not in spelt and selector.lexicon.readings(word)
        if not selector.anchored_by(word) and selector.grammar.lexicalized
        for problem in _dead_ends(selector, word)
    ]


def lost_readings(selector: Selector, tokens: Sequence[str] | Lattice) -> list[Problem]:
    """The dead ends of words that have other readings. The one meant may be among them."""
    lattice = tokens if isinstance(tokens, Lattice) else Lattice.of(tokens)
    spelt_out = {arc.word for arc in lattice.phrases if all(map(selector.anchored_by, arc.tokens))}
    return [
        replace(problem, code="lost-reading", severity="note", tokens=places)
        for word, places in _places(lattice.arcs).items()
        if selector.anchored_by(word) or word in spelt_out
        for problem in _dead_ends(selector, word)
    ]


def _dead_ends(selector: Selector, word: str) -> Iterator[Problem]:
    lexicon = selector.lexicon
    found: list[Problem | None] = []
    for form in lexicon.readings(word):
        lemmas = lexicon.lemmas_of(form)
        found += [_no_tree(selector, form, lemma) for lemma in lemmas]
        if cause := lexicon.broken_lemmas.get(form.lemma):
            message = f"'{word}' is a form of '{form.lemma}', an entry of which is left out"
            found.append(_left_out(message, cause, "lemma"))
        elif not lemmas:
            found.append(_no_lemma(lexicon, form))
    if cause := lexicon.broken_forms.get(word):
        found.append(_left_out(f"a form entry of '{word}' is left out", cause, "form"))
    yield from {each.message: each for each in found if each}.values()


def _no_lemma(lexicon: Lexicon, form: FormEntry) -> Problem:
    namesakes = lexicon.lemmas.with_word(form.lemma)
    related = [Related(form.lemma_span, f"the form entry of '{form.form}'")]
    message = f"'{form.form}' is a form of the lemma '{form.lemma}'"
    near: tuple[str, ...] = ()
    if namesakes:
        categories = listing(quoted(dict.fromkeys(lemma.cat for lemma in namesakes)))
        said = f"pos={form.cat}" if form.cat else "no pos"
        message += f" with {said}, but that lemma has entries only for {categories}"
        related.append(Related(namesakes[0].cat_span, f"the category of '{form.lemma}'"))
    else:
        near = nearest(form.lemma, lexicon.lemmas.near(form.lemma))
        message += f", which has no lemma entry{did_you_mean(near)}"
    return Problem("unknown-word", "error", message, None, tuple(related), near, layer="lemma")


def _no_hypertag(selector: Selector, form: FormEntry, lemma: LemmaEntry) -> Problem:
    from parser_core.checks.checker import checker_of

    checker, family = checker_of(selector.templates), family_of(selector.grammar, lemma)
    message = f"'{form.form}' has a lemma entry"
    related = [Related(lemma.family_span, f"the entry of '{lemma.lemma}'")]
    clash = checker.commonest_clash(list(checker.trees(lemma, None)))
    feature, layer = None, "tree"
    if lacks_family(selector.grammar, lemma):
        message += " without *FAM, which anchors nothing in a grammar of families"
        layer = "family"
    elif family is None:
        message += f" with the category '{lemma.cat}', which the anchor of no tree has"
        related = [Related(lemma.cat_span, f"the category of '{lemma.lemma}'")]
    elif clash and clash.clash:
        message += f" whose hypertag suits no tree {trees_name(lemma)}"
        message += f"; the nearest is {clash.clash.tree}: {clash.message}"
        related, feature = list(clash.related), clash.feature
    else:
        reasons = list(dict.fromkeys(misfit(tree, lemma) or "" for tree in family.trees))
        message += f" that fits no tree {trees_name(lemma)}: each {listing(reasons, 'or', most=3)}"
    return Problem(
        "unknown-word", "error", message, related=tuple(related), feature=feature, layer=layer
    )


def _no_tree(selector: Selector, form: FormEntry, lemma: LemmaEntry) -> Problem | None:
    if lemma.family == VOID_FAMILY or selector.templates.fitting(lemma):
        return None
    if lemma.family == NO_FAMILY:
        return _no_hypertag(selector, form, lemma)
    message = f"'{form.form}' has a lemma entry with the family '{lemma.family}'"
    family = selector.grammar.families.get(lemma.family)
    near: tuple[str, ...] = ()
    related = [Related(lemma.family_span, f"the family of '{lemma.lemma}'")]
    if lemma.family in selector.grammar.unvalued:
        message += ", a class that has no 'value' line"
        related.append(Related(selector.grammar.unvalued[lemma.family], "the class"))
    elif family is None:
        near = nearest(lemma.family, selector.grammar.families)
        message += f", which the grammar does not have{did_you_mean(near)}"
    elif not family.trees:
        causes = [*family.problems, *family.diagnose()]
        if not causes or causes[0].code != "no-model":
            message += ", which has no tree"
        for cause in causes[:1]:
            message += f"; {cause.message}"
            related += [*cause.related, Related(cause.span or family.span, "the family")]
    else:
        reasons = list(dict.fromkeys(misfit(tree, lemma) or "" for tree in family.trees))
        message += f", but fits none of its trees: each {listing(reasons, 'or', most=3)}"
        named = [(each.node, each.node_span) for each in lemma.equations]
        named += [(each.node, each.node_span) for each in lemma.coanchors]
        related[:0] = [
            Related(span, f"the entry names the node '{node}' here")
            for node, span in named
            if any(reason.endswith(f"node '{node}'") for reason in reasons)
        ]
    layer = "tree" if family else "family"
    return Problem("unknown-word", "error", message, None, tuple(related), near, layer=layer)
