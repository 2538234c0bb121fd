"""Lays out an SMG metagrammar. Only white space changes, and the author's line breaks stay."""

from bisect import bisect_left
from collections.abc import Sequence

from lexconverter.spacing import Break, LaidOut, Writer
from metagrammar.smg import syntax as s
from metagrammar.smg.reader import read_smg
from metagrammar.smg.tokens import Token, kinds_in_context, scan
from parser_core.problems import Span
from treewright.edits import line_starts

_INDENT = 2
_NOTHING_AFTER = frozenset({"(", "[", ".", "::", "@", "$", "BAR"})
_NOTHING_BEFORE = frozenset({")", "]", ",", ";", "::", "BAR"})
_CALLED = ("NODE", "FATHER", "VALUE")


def essence(text: str) -> object:
    """All that a layout must keep: the tokens and comments, and what is wrong with them."""
    tokens = [(t.kind, t.text.rstrip() if t.kind == "COMMENT" else t.text) for t in scan(text, "")]
    return tokens, [problem.message for problem in read_smg(text, "").problems]


def lay_out(text: str) -> LaidOut:
    document, layout = read_smg(text, ""), _Layout(text)
    tokens = [token for token in scan(text, "") if token.kind != "COMMENT"]
    starts = [token.span[1:3] for token in tokens]
    errors = [problem.span for problem in document.problems if problem.span]
    done = 0
    for item in document.items:
        first, end = bisect_left(starts, item.span[1:3]), bisect_left(starts, item.span[3:])
        if any(map(item.span.overlaps, errors)):
            continue
        layout.skip(tokens[done:first])
        if isinstance(item, s.Class):
            layout.a_class(tokens[first:end])
        else:
            layout.statement(tokens[first:end], Break.ALWAYS, 0)
        done = end
        while done < len(tokens) and tokens[done].kind == ";":
            layout.out.put(*layout.offsets(tokens[done].span), 0)
            done += 1
    layout.skip(tokens[done:])
    return layout.out.finish()


class _Layout:
    def __init__(self, text: str) -> None:
        self.out = Writer(text, "%#")
        self._starts = [0, *line_starts(text)]

    def offsets(self, span: Span) -> tuple[int, int]:
        starts = self._starts
        return starts[span.line] + span.column - 1, starts[span.end_line] + span.end_column - 1

    def skip(self, tokens: Sequence[Token]) -> None:
        if tokens:
            self.out.skip(*self.offsets(s.joined(tokens[0].span, tokens[-1].span)))

    def a_class(self, tokens: Sequence[Token]) -> None:
        """One that is written on one line stays on one line."""
        out, (keyword, name, opening, *body, closing) = self.out, tokens
        is_open = closing.span.line > opening.span.line
        out.item(*self.offsets(keyword.span))
        for token in (name, opening):
            out.put(*self.offsets(token.span), indent=0)
        line, start = Break.ALWAYS if is_open else Break.NEVER, 0
        for end, token in enumerate(body, 1):
            if token.kind == ";" or end == len(body):
                self.statement(body[start:end], line, _INDENT, blanks=int(start > 0))
                line, start = Break.AS_WRITTEN, end
        line = Break.ALWAYS if is_open else Break.NEVER
        out.put(*self.offsets(closing.span), int(bool(body)), line, comment_indent=_INDENT)

    def statement(self, tokens: Sequence[Token], line: Break, indent: int, blanks: int = 2) -> None:
        out, kinds = self.out, list(kinds_in_context(tokens))
        out.put(*self.offsets(tokens[0].span), 1, line, indent, blanks=blanks)
        margins = [(indent, indent + _INDENT)]
        """For each open bracket: where its closer starts a line, and where its content does."""
        for number, token in enumerate(tokens[1:], 1):
            before, kind = kinds[number - 1 : number + 1]
            is_closer = kind in (")", "]")
            is_tight = (
                before in _NOTHING_AFTER
                or kind in _NOTHING_BEFORE
                or (before == "~" and number > 1)
                or (kind == "(" and before in _CALLED)
                or (kind == "." and before != "=")
                or (kind == ":" and len(margins) > 1)
            )
            outer, inner = margins.pop() if is_closer else margins[-1]
            line = Break.NEVER if kind == ";" else Break.AS_WRITTEN
            margin = outer if is_closer else inner
            out.put(
                *self.offsets(token.span), int(not is_tight), line, margin, comment_indent=inner
            )
            if kind in ("(", "["):
                hangs = tokens[number + 1].span.line > token.span.line
                margins.append((out.indent, out.indent + _INDENT if hangs else out.column))
