"""Writes an RCG as text. Reading it back gives the same clauses, whatever their names."""

from collections.abc import Collection, Iterable

from parser_core.rcg.grammar import CONVERTED, Call, Production, RangeGrammar, Symbol
from parser_core.rcg.notation.tokens import RCG, is_capitalised, is_epsilon, quote


def write_rcg(grammar: RangeGrammar) -> str:
    """In the papers' notation."""
    letters = {
        symbol.text
        for production in grammar.productions
        for symbol in production.symbols()
        if len(symbol.text) == 1 and not symbol.is_variable
    }
    return _file(grammar, (spell_production(each, letters) for each in grammar.productions))


def write_tulipa_rcg(grammar: RangeGrammar) -> str:
    """In TuLiPA's brackets; a clause that these cannot hold is in the papers' notation."""
    return _file(grammar, map(_bracketed, grammar.productions))


def _file(grammar: RangeGrammar, clauses: Iterable[str]) -> str:
    comment = [f"% {CONVERTED}"] * grammar.is_converted
    return "\n".join([*comment, f"# start {spell_predicate(grammar.start)}", *clauses, ""])


def spell_production(production: Production, letters: Collection[str] = ()) -> str:
    """A terminal that is made of these `letters` is quoted, lest it be taken for several."""
    sides = [production.head], production.body
    left, right = (
        {symbol for call in side for argument in call.arguments for symbol in argument}
        for side in sides
    )

    def spell(symbol: Symbol) -> str:
        text = symbol.text
        if symbol.is_variable:
            is_clear = not any(map(str.isalpha, text[1:])) and text[1:].isalnum()
            is_clear = is_clear or len(text) == 1 or (symbol in left and symbol in right)
            return spell_variable(text, marked=not is_clear)
        is_glued = len(text) > 1 and all(letter in letters for letter in text)
        return quote(text) if is_glued else spell_terminal(text)

    def call(each: Call) -> str:
        arguments = (" ".join(map(spell, argument)) or "ε" for argument in each.arguments)
        return f"{spell_predicate(each.predicate)}({', '.join(arguments)})"

    return f"{call(production.head)} -> {' '.join(map(call, production.body)) or 'ε'}"


def spell_predicate(name: str) -> str:
    # After `# start`, a lone colon or equals sign would be skipped.
    return name if RCG.is_word(name) and name not in ":=" else quote(name)


def spell_terminal(text: str) -> str:
    is_plain = RCG.is_word(text) and text[0] != "_" and not is_epsilon(text)
    return text if is_plain and not any(map(str.isupper, text)) else quote(text)


def spell_variable(name: str, *, marked: bool = False) -> str:
    if not name or not RCG.is_word(f"_{name}"):
        return f"_{quote(name)}"
    return name if is_capitalised(name) and not marked and not is_epsilon(name) else f"_{name}"


def _bracketed(production: Production) -> str:
    calls = production.head, *production.body
    variables = {symbol.text for symbol in production.symbols() if symbol.is_variable}
    if not all(RCG.is_word(call.predicate) for call in calls) or not all(
        _fits_brackets(symbol, variables) for symbol in production.symbols()
    ):
        return spell_production(production, {c for s in production.symbols() for c in s.text})

    def call(each: Call) -> str:
        arguments = (
            "".join(f"[{'_' * symbol.is_variable}{symbol.text}]" for symbol in argument) or "[Eps]"
            for argument in each.arguments
        )
        return f"{each.predicate}({','.join(arguments)})"

    return " ".join([call(production.head), "-->", *map(call, production.body)])


def _fits_brackets(symbol: Symbol, variables: set[str]) -> bool:
    text = symbol.text
    if not text or not text.isprintable() or set(text) & set("[](), ") or "-->" in text:
        return False
    return symbol.is_variable or not (text[0] == "_" or is_epsilon(text) or text in variables)
