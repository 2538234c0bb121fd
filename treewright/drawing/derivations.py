"""What to show of a derivation, whole or at one step, with the place of each node and value."""

from collections import Counter
from collections.abc import Callable, Container, Iterator, Sequence
from functools import cached_property

from parser_core.analyses import DerivedNode
from parser_core.explain.clashes import failed_derivations
from parser_core.explain.naming import feature_name, node_name, tree_of, word_of
from parser_core.features.graph import CLASHED, Types
from parser_core.features.traced import Conflict, TracedGraph
from parser_core.features.values import FRAME_TYPE, Structure, Variable
from parser_core.grammar import NodeType
from parser_core.problems import Problem, Span
from parser_core.tag.derivation import Attachment, Use, fold_derivation
from parser_core.tag.replay import UNKNOWN_CATEGORY, Replay
from parser_core.tag.splicing import Sketch, sketch
from parser_core.tag.steps import Stage, Stepper
from parser_core.walks import fold, preorder
from treewright.drawing.elementary import MARKS
from treewright.drawing.figures import (
    Emphasis,
    Figure,
    Matrix,
    Row,
    Tag,
    edge_label,
    shown_atoms,
    shown_types,
    side_by_side,
)
from treewright.drawing.frames import labels


def parse_figures(
    replay: Replay, marked: Container[Use] = (), *, features: bool
) -> tuple[Figure, Figure]:
    """The derived tree and the derivation tree."""
    named = replay.derived_tree if features and replay.frame else None
    painter = _Painter(replay, [replay.root], features, derived=named)
    derived = painter.figure(lambda node: "marked" if node.use in marked else "")
    return derived, _derivation(replay, marked, features)


def step_caption(stage: Stage) -> str:
    host, site = stage.host, stage.site
    if site is None:
        caption = f"Take {tree_of(host)}"
    else:
        child = host.attached[site]
        verb = {"subst": "Substitute", "adj": "Adjoin", "furc": "Furcate"}[child.operation_at(site)]
        caption = f"{verb} {tree_of(child)} at the {node_name(host, site)} of {word_of(host)}"
    return f"{caption}: {_clashes(stage.conflicts)}" if stage.conflicts else caption


def step_figures(stage: Stage, *, features: bool) -> dict[str, Figure]:
    """By title: the two trees that meet, and what they give unless they clash."""
    host, site = stage.host, stage.site
    if site is None:
        meeting = {
            (host, each.meeting.step.node or host.tree.schema.root) for each in stage.conflicts
        }
        uses = [host]
    else:
        child = host.attached[site]
        meeting, uses = {(host, site)}, [host, child]
    painter = _Painter(stage.before, uses, features, stage)
    roots = painter.roots[1:]

    def emphasis(node: Sketch) -> Emphasis:
        meets = (node.use, node.node) in meeting or node in roots
        is_foot = bool(roots) and node.is_open and node.node is uses[1].tree.schema.foot
        if node.is_word or not (meets or (is_foot and node.use is uses[1])):
            return ""
        return "clash" if stage.conflicts else "marked"

    before = painter.figure(emphasis)
    if stage.conflicts or site is None:
        return {"The clash" if stage.conflicts else "The tree": before}
    added = set(uses[1].bottom_up())
    after = _Painter(stage.after, [host], features, stage)
    return {"Before": before, "After": after.figure(lambda n: "marked" if n.use in added else "")}


def illustrated(
    problems: Sequence[Problem], tokens: Sequence[str]
) -> Iterator[tuple[Problem, list[Figure]]]:
    """The first clash of each analysis comes with the step at which that analysis fails."""
    failed = failed_derivations(problems)
    for problem in problems:
        figures: list[Figure] = []
        if problem.clash and (root := failed.pop(problem.clash.analysis, None)):
            stepper = Stepper(root, tokens)
            figures += step_figures(stepper.stage(stepper.count - 1), features=True).values()
        yield problem, figures


def _clashes(conflicts: Sequence[Conflict[Use]]) -> str:
    spelt = (f"{feature_name(each.sources[0])} {' ≠ '.join(each.values)}" for each in conflicts)
    return ", ".join(dict.fromkeys(spelt))


class _Painter:
    """Trees of one replay, side by side. Tags hold across them."""

    def __init__(
        self,
        replay: Replay,
        uses: Sequence[Use],
        features: bool,
        stage: Stage | None = None,
        derived: DerivedNode | None = None,
    ) -> None:
        self._replay, self._stage = replay, stage
        self._features = features
        made = set(replay.attachments)
        self.roots = [sketch(use, made) for use in uses]
        self._tags: dict[int, int] = {}
        self._names = dict(self._frame_names(derived)) if derived else {}
        self._spans: dict[int, Span | None] = {}
        # Tags are numbered as they are read, from the root on.
        with_rows = self._halves if features or stage else ()
        self._matrices = {node: self._matrices_of(node) for node in with_rows}

    @cached_property
    def _graph(self) -> TracedGraph[Use]:
        """Most parses are drawn without it, if they have no features."""
        return self._replay.graph

    @cached_property
    def _halves(self) -> dict[Sketch, list[tuple[str, int]]]:
        nodes = (n for root in self.roots for n in preorder(root, lambda node: node.children))
        return {node: self._halves_of(node) for node in nodes if not node.is_word}

    @cached_property
    def _mentions(self) -> Counter[int]:
        return Counter(self._graph.uses([c for halves in self._halves.values() for _, c in halves]))

    def _frame_names(self, derived: DerivedNode) -> Iterator[tuple[int, str]]:
        """What the parse's frame, which is drawn apart, calls the values of features."""
        graph, named = self._graph, set(labels(self._replay.frame))
        inner = (node for node in preorder(derived, lambda node: node.children) if not node.is_word)
        pending = [
            (halves[0][1], node.features)
            for halves, node in zip(self._halves.values(), inner, strict=True)
        ]
        for holder, structure in pending:  # It grows.
            for feature in structure.features:
                cell, value = graph.find(graph.arcs(holder)[feature.name]), feature.value
                if isinstance(value, Structure):
                    pending.append((cell, value))
                elif isinstance(value, Variable) and value.name in named:
                    yield cell, value.name

    def _halves_of(self, node: Sketch) -> list[tuple[str, int]]:
        top, bot = map(self._graph.find, self._replay.cells[node.use].nodes[node.node])
        if top == bot:
            return [("top=bot" if self._stage else "", top)]
        return [("top", top)] if node.node.type is NodeType.SUBST else [("top", top), ("bot", bot)]

    def _text(self, cell: int) -> str:
        content = self._graph.content(cell)
        if content == CLASHED:
            conflicts = self._stage.conflicts if self._stage else ()
            origin = self._graph.origin(cell)
            own = [c for c in conflicts if origin in c.sources] or conflicts
            return " ≠ ".join(own[0].values) if own else "⊥"
        if isinstance(content, Types):
            return shown_types(content.members)
        return shown_atoms(content)

    def _label(self, node: Sketch) -> str:
        if evident := self._replay.evident_category(node.use, node.node):
            return shown_atoms(evident)
        cats = (self._graph.arcs(cell).get("cat") for _, cell in self._halves[node])
        texts = (self._text(cat) for cat in cats if cat is not None)
        return next(filter(None, texts), UNKNOWN_CATEGORY)

    def _clashes(self, cell: int) -> bool:
        """Now, or once the step is made."""
        return self._stage is not None and self._stage.after.graph.content(cell) == CLASHED

    def _span(self, cell: int) -> Span | None:
        """A bound value was written in one place, however many nodes have it."""
        key = cell if self._graph.content(cell) is None else self._graph.find(cell)
        if key not in self._spans:
            origin = self._graph.origin(cell)
            self._spans[key] = origin.feature.span if origin else None
        return self._spans[key]

    def _matrices_of(self, node: Sketch) -> tuple[Matrix, ...]:
        label = self._label(node)
        matrices = (Matrix(self._rows(cell, label), title) for title, cell in self._halves[node])
        return tuple(matrix for matrix in matrices if matrix.rows)

    def _rows(self, half: int, label: str) -> tuple[Row, ...]:
        """Without features, only the values that clash; and so inside a frame."""
        graph, rows, seen = self._graph, [], {half}

        def below(cell: int, prefix: str, in_frame: bool) -> list[tuple[str, int, bool]]:
            arcs = graph.arcs(cell)
            in_frame |= FRAME_TYPE in arcs
            named = (("type" if n == FRAME_TYPE else n, to) for n, to in reversed(arcs.items()))
            return [(prefix + name, to, in_frame) for name, to in named]

        stack = below(half, "", False)
        while stack:
            path, mention, in_frame = stack.pop()
            cell, text, clashes = graph.find(mention), self._text(mention), self._clashes(mention)
            if cell not in seen:  # A structure may contain itself.
                seen.add(cell)
                stack += below(cell, f"{path}.", in_frame)
            if not clashes and (in_frame or not self._features or (path, text) == ("cat", label)):
                continue
            is_atom = isinstance(graph.content(cell), str)
            is_shared = self._mentions[cell] > 1 and not (is_atom or clashes)
            tag: Tag | None = self._names.get(cell)
            if is_shared and not tag:
                tag = self._tags.setdefault(cell, len(self._tags) + 1)
            if text or tag or clashes:
                rows.append(
                    Row(path, text or "[…]" * clashes, tag, clashes, cell, self._span(mention))
                )
        return tuple(rows)

    def figure(self, emphasis: Callable[[Sketch], Emphasis]) -> Figure:
        def build(node: Sketch, children: list[Figure]) -> Figure:
            use, written, look = node.use, node.node, emphasis(node)
            if node.is_word:
                token, word = use.tokens.get(written), use.word_at(written)
                entry = use.tree.form if written is use.tree.schema.anchor else use.tree.lemma
                span = entry.span if entry and written.type is not NodeType.LEX else written.span
                return Figure(word, is_word=True, token=token, emphasis=look, span=span)
            says_why = look == "clash" and self._stage and use is self._stage.host
            return Figure(
                self._label(node),
                tuple(children) or (() if node.is_open else (Figure("", is_word=True),)),
                mark=MARKS[written.type] if node.is_open else "",
                note=_clashes(self._stage.conflicts) if says_why and self._stage else "",
                matrices=self._matrices.get(node, ()),
                emphasis=look,
                span=written.span,
            )

        return side_by_side(fold(root, lambda node: node.children, build) for root in self.roots)


def _head_note(use: Use) -> str:
    return f"argument of {word_of(use)}" if use.head and use.tree.form else ""


def _derivation(replay: Replay, marked: Container[Use], features: bool) -> Figure:
    """A word has the features of its form entry, and leads to its lemma entry."""

    def build(use: Use, at: Attachment | None, children: list[Figure]) -> Figure:
        tree = use.tree
        written = tree.form.features if features and tree.form and not tree.head else ()
        rows = tuple(
            Row(each.name, str(each.value), span=each.span)
            for each in written
            if each.value != Structure()
        )
        return Figure(
            tree.schema.name if tree.word is None else tree.word,
            tuple(children),
            is_word=tree.word is not None,
            note=_head_note(use) if tree.word is None else tree.schema.name,
            matrices=(Matrix(rows),) if rows else (),
            edge=edge_label(*at) if at else "",
            dashed=at is not None and at.operation != "subst",
            token=use.token,
            emphasis="marked" if use in marked else "",
            span=tree.lemma.span if tree.lemma else tree.schema.span,
        )

    return fold_derivation(replay.root, build)
