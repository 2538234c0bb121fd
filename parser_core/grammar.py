"""Tree schemata and their families, as a metagrammar compiler gives them."""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property

from parser_core.factoring import NO_FACTORING, Assumption, Factoring
from parser_core.features.values import Atoms, Structure, Value
from parser_core.problems import Problem, Span


class NodeType(Enum):
    STD = "std"
    NADJ = "nadj"
    SUBST = "subst"
    FOOT = "foot"
    ANCHOR = "anchor"
    NADJ_ANCHOR = "nadjanc"
    COANCHOR = "coanchor"
    NADJ_COANCHOR = "nadjcoanc"
    LEX = "lex"
    ALTERNATIVE = "alternative"
    SEQUENCE = "sequence"

    __hash__ = object.__hash__  # That of Enum is slow.


ANCHORS = (NodeType.ANCHOR, NodeType.NADJ_ANCHOR)
COANCHORS = (NodeType.COANCHOR, NodeType.NADJ_COANCHOR)
ADJOINABLE = (NodeType.STD, NodeType.ANCHOR, NodeType.COANCHOR)
OPERATORS = (NodeType.ALTERNATIVE, NodeType.SEQUENCE)
"""They stand for one of their children, or for all, and are no node of the derived tree."""
INNER = (NodeType.STD, NodeType.NADJ, *OPERATORS)

GENERATED_NAME_PREFIX = "XMGVAR_"
ANCHOR_ALIAS = "anc"
SPELLING_FEATURES = ("lex", "phon", "name", "cat")
"""A `lex` node is spelt by the first of these that it has."""


@dataclass(slots=True, eq=False)
class Node:
    type: NodeType
    name: str | None
    features: Structure
    """As written: `top`, `bot`, and beside them what goes to both."""
    children: tuple["Node", ...]
    span: Span
    origin: str | None = None
    """The metagrammar class that wrote the node."""
    variable: str | None = None
    """What that class calls it."""
    mark: str | None = None
    """As the metagrammar wrote it, if no node type has that name."""
    factoring: Factoring = NO_FACTORING

    @property
    def given_name(self) -> str | None:
        """The name, unless the compiler made it up."""
        return None if not self.name or self.name.startswith(GENERATED_NAME_PREFIX) else self.name


@dataclass(slots=True)
class Literal:
    """`label:predicate(arguments)` of flat semantics."""

    label: Value | None
    predicate: Value
    arguments: tuple[Value, ...]
    negated: bool = False


@dataclass(slots=True)
class Dominance:
    """The scope constraint `left << right`."""

    left: Value
    right: Value


Formula = Literal | Dominance | Value


@dataclass(slots=True)
class Relation:
    """Between frames. It is carried along, and never checked."""

    name: str
    arguments: tuple[Value, ...]


@dataclass(frozen=True, slots=True)
class FrameSemantics:
    """Its labels and variables are those of its tree, or of its lexical frame's interface."""

    frames: tuple[Structure, ...] = ()
    relations: tuple[Relation, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.frames or self.relations)


@dataclass(frozen=True, slots=True)
class Converted:
    """Of a tree that stands for one of another formalism."""

    written: "TreeSchema"
    types: tuple[str, ...] = ()
    """What that formalism calls such a tree."""
    branch: str | None = None
    withheld: frozenset[str] = frozenset()
    """The features of nodes that the formalism reads by itself, and that are never unified."""
    suspects: tuple[Node, ...] = ()
    """The written nodes that make it unusable."""


@dataclass(eq=False)
class TreeSchema:
    """An elementary tree. With `arguments`, it is the head of a tuple and stands for all of it."""

    name: str
    family: str
    root: Node
    interface: Structure
    semantics: tuple[Formula, ...]
    trace: tuple[str, ...]
    """The metagrammar classes that built the tree."""
    span: Span
    arguments: tuple["TreeSchema", ...] = ()
    """They share the head's variables, and have no interface or semantics of their own."""
    frame: FrameSemantics = field(default_factory=FrameSemantics)
    assumptions: tuple[Assumption, ...] = ()
    converted: "Converted | None" = None

    @property
    def branch(self) -> str | None:
        """If it furcates, the side of its target that it adds to: `left` or `right`."""
        return self.converted.branch if self.converted else None

    def starred(self, label: str) -> str:
        """The label of its root. If it furcates, a star is on the side of its target."""
        return "*" * (self.branch == "right") + label + "*" * (self.branch == "left")

    @property
    def withheld(self) -> frozenset[str]:
        return self.converted.withheld if self.converted else frozenset()

    @cached_property
    def addresses(self) -> Mapping[Node, str]:
        """Every node, in preorder, with its Gorn address: `0`, `1`, `2`, `2.1`."""
        found = {}
        stack = [(self.root, "0")]
        while stack:
            node, address = stack.pop()
            found[node] = address
            prefix = "" if node is self.root else f"{address}."
            numbered = enumerate(node.children, 1)
            stack.extend(reversed([(child, f"{prefix}{n}") for n, child in numbered]))
        return found

    @cached_property
    def nodes(self) -> Sequence[Node]:
        """In preorder."""
        found, stack = [], [self.root]
        while stack:
            found.append(node := stack.pop())
            stack += node.children[::-1]
        return tuple(found)

    def nodes_of(self, *types: NodeType) -> list[Node]:
        return [node for node in self.nodes if node.type in types]

    @property
    def members(self) -> tuple["TreeSchema", ...]:
        """The trees of the tuple, the head first."""
        return (self, *self.arguments)

    @cached_property
    def tuple_nodes(self) -> Sequence[Node]:
        if not self.arguments:
            return self.nodes
        return tuple(node for member in self.members for node in member.nodes)

    def tuple_nodes_of(self, *types: NodeType) -> list[Node]:
        return [node for node in self.tuple_nodes if node.type in types]

    @cached_property
    def coanchors(self) -> Sequence[Node]:
        """Of the whole tuple."""
        return tuple(self.tuple_nodes_of(*COANCHORS))

    def member_with(self, node: Node) -> "TreeSchema":
        return next(member for member in self.members if node in member.addresses)

    @cached_property
    def is_factorised(self) -> bool:
        return any(n.factoring is not NO_FACTORING or n.type in OPERATORS for n in self.nodes)

    @cached_property
    def conditional(self) -> frozenset[Node]:
        """The nodes that some variant of a factorised tree lacks."""
        found: set[Node] = set()
        for node in self.nodes if self.is_factorised else ():
            if node.factoring.may_be_absent:
                found.add(node)
            if node in found or (node.type is NodeType.ALTERNATIVE and len(node.children) > 1):
                found.update(node.children)
        return frozenset(found)

    @cached_property
    def anchor(self) -> Node | None:
        return next(iter(self.nodes_of(*ANCHORS)), None)

    @cached_property
    def anchor_categories(self) -> Sequence[str]:
        """Those that are written at the anchor, at any depth."""
        features = self.anchor.features.walk() if self.anchor else ()
        choices = [f.value for f in features if f.name == "cat" and isinstance(f.value, Atoms)]
        return [member for choice in choices if not choice.negated for member in choice.members]

    @cached_property
    def foot(self) -> Node | None:
        return next(iter(self.nodes_of(NodeType.FOOT)), None)

    def equation_targets(self, name: str) -> list[Node]:
        """The nodes that an equation on `name` constrains."""
        named = [node for node in self.tuple_nodes if node.name == name]
        if not named and name == ANCHOR_ALIAS and self.anchor:
            return [self.anchor]
        return named

    @cached_property
    def defect(self) -> str | None:
        """Why no parser can use the tree, if its shape is the reason."""
        if len(self.nodes_of(*ANCHORS)) > 1:
            return "has more than one anchor"
        if len(self.nodes_of(NodeType.FOOT)) > 1:
            return "has more than one foot"
        for node in self.nodes:
            if node.children and node.type not in INNER:
                return f"has children under its {node.type.value} node {self.addresses[node]}"
        if self.root.type in OPERATORS or self.root in self.conditional:
            return "has an operator for a root"
        if self.conditional & {self.anchor, self.foot}:
            return f"may lack or repeat its {'foot' if self.foot in self.conditional else 'anchor'}"
        if self.arguments and any(member.is_factorised for member in self.members):
            return "is both factorised and a tuple"
        for argument in self.arguments:
            if reason := argument.defect or _argument_defect(argument):
                return f"has an argument tree, {argument.name}, that {reason}"
        return None


def _argument_defect(argument: TreeSchema) -> str | None:
    if argument.anchor:
        return "has an anchor"
    return None if argument.foot else "has no foot"


@dataclass(slots=True)
class LoadedFamily:
    trees: Sequence[TreeSchema]
    problems: Sequence[Problem] = ()


@dataclass(eq=False)
class Family:
    """Loaded on first use, since a sentence needs only the families of its words."""

    name: str
    span: Span
    load: Callable[[], LoadedFamily]
    atoms: Callable[[], Container[str]] | None = None
    """At least the atoms of the trees, if these can be had without loading."""
    diagnose: Callable[[], Sequence[Problem]] = tuple
    """Why it has no tree, if that can be told. This may take time."""
    is_whole: Callable[[], bool] = lambda: True
    """False if an error may have cost it trees. No entry is then blamed for not fitting."""

    @cached_property
    def _loaded(self) -> LoadedFamily:
        return self.load()

    @property
    def is_loaded(self) -> bool:
        return "_loaded" in vars(self)

    @property
    def trees(self) -> Sequence[TreeSchema]:
        return self._loaded.trees

    @property
    def problems(self) -> Sequence[Problem]:
        return self._loaded.problems

    def may_mention(self, atom: str) -> bool:
        return self.atoms is None or atom in self.atoms()


@dataclass(eq=False)
class Grammar:
    families: Mapping[str, Family]
    problems: Sequence[Problem] = ()
    """Those that were found without loading a family."""
    declared: Mapping[str, frozenset[str] | None] | None = None
    """Each declared feature with its values (None: any). Compiled XML declares nothing."""
    unvalued: Mapping[str, Span] = field(default_factory=dict)
    """The classes of its metagrammar that are no family."""
    by_hypertags: bool = False
    """As in SMG: a lemma needs no family, and trees without an anchor are always available."""
    preference: tuple[str, ...] | None = None
    """Of a tree furcating grammar: its semantic features, the strongest first. Else None."""

    @classmethod
    def of(cls, trees: Iterable[TreeSchema]) -> "Grammar":
        grouped: dict[str, list[TreeSchema]] = {}
        for tree in trees:
            grouped.setdefault(tree.family, []).append(tree)

        def family(name: str, members: list[TreeSchema]) -> Family:
            return Family(name, members[0].span, lambda: LoadedFamily(members))

        return cls({name: family(name, members) for name, members in grouped.items()})

    def without_trees(self) -> "Grammar":
        """Its names and declarations, for checks that must compile nothing."""
        families = {
            name: Family(name, family.span, lambda: LoadedFamily(()))
            for name, family in self.families.items()
        }
        return replace(self, families=families)

    def trees(self) -> Iterator[TreeSchema]:
        for family in self.families.values():
            yield from family.trees

    @cached_property
    def lexicalized(self) -> bool:
        """Whether trees are chosen by words. If not, all are used as they stand."""
        return any(tree.anchor for tree in self.trees()) or not any(self.trees())
