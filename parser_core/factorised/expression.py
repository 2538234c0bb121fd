"""Makes the expression of a factorised tree, and lays out its slots."""

from collections.abc import Iterable, Iterator, Sequence

from parser_core.factoring import Assumption, Guard
from parser_core.factorised.guards import Way, cells_of, ways_to_meet
from parser_core.factorised.parts import Choice, Part, Plain, Rounds, Row, Shuffle, Test
from parser_core.features.graph import Graph
from parser_core.grammar import ADJOINABLE, OPERATORS, SPELLING_FEATURES, Node, NodeType
from parser_core.tag.anchoring import Contribution, TreeCells, close, sides_of
from parser_core.walks import fold


class Expression:
    """It adds the cells of the guards to the graph, and closes the nodes that are sure to be."""

    def __init__(self, graph: Graph, cells: TreeCells) -> None:
        self._graph, self._cells = graph, cells
        schema, scope = cells.schema, cells.meaning.scope
        self._closed_later: set[Node] = set()
        for node in schema.nodes:
            if node.type in (*ADJOINABLE, *OPERATORS, NodeType.SUBST):
                continue
            has_halves = any(each.name in ("top", "bot") for each in node.features.features)
            if has_halves and node in schema.conditional:
                self._closed_later.add(node)
            else:
                close(graph, cells, node)
        guards = [g for n in schema.nodes for g in (*n.factoring.present, *n.factoring.absent)]
        self._guarded = graph.uses(cells_of(graph, scope, *guards))
        self.root: Part = fold(schema.root, lambda node: node.children, self._part)
        self._tests = [part for part in self.root.walk() if isinstance(part, Test)]
        self._spelt = [
            p for p in self.root.walk() if isinstance(p, Plain) and p.spelling is not None
        ]
        self.has_guarded_words = bool(self._spelt)

    def _part(self, node: Node, children: list[Part]) -> Part:
        factoring = node.factoring
        part: Part
        if node.type is NodeType.ALTERNATIVE:
            part = children[0] if len(children) == 1 else Choice(children)
        elif node.type is NodeType.SEQUENCE:
            part = self._sisters(node, children)
        else:
            below = self._sisters(node, children) if children else None
            part = Plain(node, below, self._spelling(node))
        name = f"'{node.name}'" if node.name else f"node {self._cells.schema.addresses[node]}"
        about = f"the presence of {name}" if factoring.may_be_absent else name
        tests = self._meeting(factoring.present, about)
        tests += [Test(self._cells.nodes[node])] if node in self._closed_later else []
        part = Row([*tests, part]) if tests else part
        if not factoring.may_be_absent:
            return part
        absence = Row(self._meeting(factoring.absent, f"the absence of {name}"))
        return Choice([absence, Rounds(part, node) if factoring.star else part])

    def _sisters(self, node: Node, parts: list[Part]) -> Part:
        if len(parts) == 1:
            return parts[0]
        if (order := node.factoring.order) is not None:
            after = [sum(1 << b for a, b in order if a == n) for n in range(len(parts))]
            return Shuffle(parts, after)
        anchor = self._cells.schema.anchor
        heads = (n for n, part in enumerate(parts) if anchor and anchor in _nodes(part.walk()))
        head = next(heads, 0)
        return Row(parts[head:], parts[:head][::-1])

    def _spelling(self, node: Node) -> int | None:
        graph = self._graph
        arcs = graph.arcs(self._cells.nodes[node].top) if node.type is NodeType.LEX else {}
        for name in SPELLING_FEATURES:
            if name in arcs:
                cell = graph.find(arcs[name])
                is_open = cell in self._guarded and not isinstance(graph.contents[cell], str)
                return cell if is_open else None
        return None

    def _meeting(self, guards: Sequence[Guard], about: str) -> list[Part]:
        graph, scope = self._graph, self._cells.meaning.scope

        def test(way: Way) -> Test:
            sides = zip(*(sides_of(graph, each, scope) for each in way), strict=True)
            left, right = (_bundle(graph, cells) for cells in sides)
            return Test((left, right), tuple(Assumption(c, f"the guard on {about}") for c in way))

        return [
            test(ways[0]) if len(ways) == 1 else Choice([test(way) for way in ways])
            for ways in ways_to_meet(graph, scope, guards)
        ]

    def guarded_words(self, graph: Graph) -> Iterator[tuple[Node, frozenset[str]]]:
        """For each fixed word that is unbound in an anchored graph, what guards may bind it to."""
        for plain in self._spelt:
            if graph.atoms(plain.spelling) is None:
                words: set[str] = set()
                for test in self._tests:
                    trial = graph.copy()
                    trial.unify(*test.cells)
                    words |= trial.atoms(plain.spelling) or set()
                yield plain.node, frozenset(words)

    def slots(self, graph: Graph, contributions: Sequence[Contribution]) -> list[int]:
        """In an anchored graph, as the entries decide too what the rounds of a star share."""
        nodes, interface = self._cells.nodes, self._cells.interface
        # The tree's own variables count where they stand.
        lasting = [interface, *(cell for each in contributions[1:] for cell in each.scope.values())]

        def cells(parts: Iterable[Part]) -> list[int]:
            pairs = (
                part.cells if isinstance(part, Test) else nodes[part.node]
                for part in parts
                if isinstance(part, Test | Plain)
            )
            return [cell for pair in pairs for cell in pair]

        def shared(rounds: Rounds) -> int:
            inside = dict.fromkeys(rounds.walk())
            outside = graph.uses([*lasting, *cells(p for p in self.root.walk() if p not in inside)])
            return _bundle(graph, [cell for cell in graph.uses(cells(inside)) if cell in outside])

        def slots(part: Part, below: list[list[int]]) -> list[int]:
            found = [cell for each in below for cell in each]
            if isinstance(part, Test):
                found += part.cells
            elif isinstance(part, Rounds):
                found.append(shared(part))
            elif isinstance(part, Plain):
                own = nodes[part.node] if part.spelling is None else (part.spelling,)
                found += own[: part.own_width]
            return found

        return fold(self.root, lambda part: part.parts, slots)


def _nodes(parts: Iterable[Part]) -> Iterator[Node]:
    return (part.node for part in parts if isinstance(part, Plain))


def _bundle(graph: Graph, cells: Iterable[int]) -> int:
    return graph.new(tuple(sorted((str(number), cell) for number, cell in enumerate(cells))))
