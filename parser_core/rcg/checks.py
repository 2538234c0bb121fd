"""What is wrong with an RCG or CFG as a whole."""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterator

from parser_core.problems import Problem, Related, Span
from parser_core.rcg.grammar import Call, Production, RangeGrammar
from parser_core.wording import counted, did_you_mean, listing, nearest, quoted


def check_range_grammar(
    grammar: RangeGrammar, file: str, axioms: Collection[str] = ()
) -> list[Problem]:
    """`axioms` are the predicates, beside the start predicate, that parses begin at."""
    checker = _Checker(grammar, file, axioms)
    return [
        *checker.start(),
        *checker.arities(),
        *checker.undefined(),
        *checker.undeclared(),
        *checker.useless(),
        *checker.duplicates(),
        *checker.names_as_variables(),
    ]


def _related(span: Span | None, message: str) -> tuple[Related, ...]:
    return (Related(span, message),) if span else ()


class _Checker:
    def __init__(self, grammar: RangeGrammar, file: str, axioms: Collection[str]) -> None:
        self.grammar = grammar
        self.file = file
        self.noun = "nonterminal" if grammar.context_free else "predicate"
        self.clause = "rule" if grammar.context_free else "clause"
        self.clauses: dict[str, list[Production]] = {}
        for production in grammar.productions:
            self.clauses.setdefault(production.head.predicate, []).append(production)
        self.broken = {call.predicate for call in grammar.broken}
        self.defined = self.clauses.keys() | self.broken
        self.roots = [name for name in (grammar.start, *sorted(axioms)) if name in self.defined]
        self.roots = list(dict.fromkeys(self.roots))

    def _unknown(self, name: str, span: Span | None, subject: str, advice: str = "") -> Problem:
        near = nearest(name, self.clauses)
        message = f"{subject} '{name}' has no {self.clause}{did_you_mean(near) or advice}"
        return Problem(f"unknown-{self.noun}", "error", message, span, (), near)

    def start(self) -> Iterator[Problem]:
        name, span = self.grammar.start, self.grammar.start_span
        if name in self.defined or (span is None and self.roots):
            return
        if span:
            yield self._unknown(name, span, f"the start {self.noun}")
        elif self.grammar.productions:
            first = self.grammar.productions[0].head
            message = (
                f"the start {self.noun} '{name}' has no {self.clause}; "
                f"name another with a line such as '# start {first.predicate}'"
            )
            yield Problem(f"unknown-{self.noun}", "error", message, first.span)
        elif not any(problem.severity == "error" for problem in self.grammar.problems):
            message = f"the grammar has no {self.clause}"
            yield Problem("empty-file", "error", message, Span.start_of(self.file))

    def arities(self) -> Iterator[Problem]:
        uses: dict[str, list[Call]] = {
            name: [each.head for each in clauses] for name, clauses in self.clauses.items()
        }
        for production in self.grammar.productions:
            for call in production.body:
                uses.setdefault(call.predicate, []).append(call)
        for name, calls in uses.items():
            # The odd one out is the slip; among equals, the first clause is right.
            counts = Counter(len(call.arguments) for call in calls)
            is_start = name == self.grammar.start
            usual = 1 if is_start else counts.most_common(1)[0][0]
            model = next((call for call in calls if len(call.arguments) == usual), None)
            for call in calls:
                if len(call.arguments) == usual:
                    continue
                other = "the start predicate must have 1" if is_start else f"{usual} elsewhere"
                found = counted(len(call.arguments), "argument")
                related = (
                    _related(model.span, f"with {counted(usual, 'argument')}")
                    if model
                    else _related(self.grammar.start_span, "named as the start")
                )
                message = f"'{name}' has {found} here, but {other}"
                yield Problem("argument-count", "error", message, call.span, related)

    def undefined(self) -> Iterator[Problem]:
        used = {self.grammar.start}
        for production in self.grammar.productions:
            for call in production.body:
                name = call.predicate
                used.add(name)
                if name not in self.defined and name[:1] in "!¬~" and name[1:] in self.defined:
                    message = "a predicate cannot be negated: only positive RCGs are parsed"
                    yield Problem("unsupported-negation", "error", message, call.span)
                elif name not in self.defined:
                    yield self._unknown(name, call.span, f"the {self.noun}")
        for call in self.grammar.declared:
            if call.predicate not in used and call.predicate not in self.defined:
                message = f"'{call.predicate}' is declared, but no rule has it"
                yield Problem("unreachable-nonterminal", "warning", message, call.span)

    def undeclared(self) -> Iterator[Problem]:
        declared = dict.fromkeys(call.predicate for call in self.grammar.declared)
        for name, clauses in self.clauses.items() if declared else ():
            if name not in declared:
                near = nearest(name, declared)
                message = f"'{name}' has a rule, but is on no '# nonterm' line{did_you_mean(near)}"
                span = clauses[0].head.span
                yield Problem("undeclared-nonterminal", "warning", message, span, (), near)

    def useless(self) -> Iterator[Problem]:
        reachable, productive = self._reachable(), self._productive()
        for name, clauses in self.clauses.items():
            span = clauses[0].head.span
            if self.roots and name not in reachable:
                message = f"'{name}' cannot be reached from {listing(quoted(self.roots), 'or')}"
                yield Problem(f"unreachable-{self.noun}", "warning", message, span)
            if name not in productive:
                needs = {
                    call.predicate: call
                    for each in clauses
                    for call in each.body
                    if call.predicate in self.clauses and call.predicate not in productive
                }
                names = ["itself" if other == name else f"'{other}'" for other in needs]
                message = (
                    f"'{name}' derives nothing: each of its {self.clause}s needs "
                    f"{listing(names, 'or')}, so no derivation ends"
                )
                related = [r for call in needs.values() for r in _related(call.span, "needed here")]
                yield Problem(f"unproductive-{self.noun}", "warning", message, span, (*related,))

    def _reachable(self) -> set[str]:
        agenda = [*self.roots, *self.broken]
        reached = set(agenda)
        for name in agenda:
            for production in self.clauses.get(name, ()):
                new = {call.predicate for call in production.body} - reached
                reached |= new
                agenda += new
        return reached

    def _productive(self) -> set[str]:
        """What is undefined or broken has its own error, and counts as productive."""
        waiting: dict[str, list[tuple[str, set[str]]]] = defaultdict(list)
        agenda = list(self.broken)
        for production in self.grammar.productions:
            needs = {call.predicate for call in production.body if call.predicate in self.clauses}
            for name in needs:
                waiting[name].append((production.head.predicate, needs))
            if not needs:
                agenda.append(production.head.predicate)
        for name in agenda:
            for head, needs in waiting.pop(name, ()):
                needs.discard(name)
                if not needs:
                    agenda.append(head)
        return set(agenda)

    def duplicates(self) -> Iterator[Problem]:
        seen: dict[Hashable, Production] = {}
        for production in self.grammar.productions:
            key = _up_to_renaming(production)
            if key in seen:
                message = f"this {self.clause} stands twice, which doubles the parses that use it"
                related = _related(seen[key].span, "first here")
                code = f"duplicate-{self.clause}"
                yield Problem(code, "warning", message, production.span, related)
            seen.setdefault(key, production)

    def names_as_variables(self) -> Iterator[Problem]:
        for production in self.grammar.productions:
            uses = Counter(production.symbols())
            for symbol, count in uses.items():
                text, span = symbol.text, symbol.span
                is_bare = span is not None and span.end_column - span.column == len(text)
                is_name = len(text) > 2 and text.isalpha() and text.istitle()
                if symbol.is_variable and count == 1 and is_bare and is_name:
                    message = (
                        f"'{text}' is a variable, and matches any words, as it has a capital; "
                        f'write "{text}" for the word, or _{text} for a variable'
                    )
                    yield Problem("lone-variable", "warning", message, span, (), (f'"{text}"',))


def _up_to_renaming(production: Production) -> Hashable:
    numbers: dict[str, int] = {}
    return tuple(
        (
            call.predicate,
            *(
                tuple(
                    numbers.setdefault(s.text, len(numbers)) if s.is_variable else s.text for s in a
                )
                for a in call.arguments
            ),
        )
        for call in (production.head, *production.body)
    )
