from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from metagrammar.xml_types import read_types
from parser_core.frames.hierarchy import FALSE, Condition, Constraint, Hierarchy
from parser_core.problems import Span, TreewrightError


def ctype(types, tag="ctype"):
    return f"<{tag}>" + "".join(f'<type val="{each}"/>' for each in types) + f"</{tag}>"


def path(text):
    return "<path>" + "".join(f'<attr val="{each}"/>' for each in text.split(".")) + "</path>"


def entry(types, *constraints):
    parts = "".join(
        f'<constraint>{where}<type val="{kind}"/><val val="{value}"/></constraint>'
        for where, kind, value in constraints
    )
    return f"<entry>{ctype(types)}<constraints>{parts}</constraints></entry>"


def rule(left, right, tag="type_constraint"):
    sides = f"<antecedent>{left}</antecedent><consequent>{right}</consequent>"
    return f'<{tag} type="implies">{sides}</{tag}>'


def read(entries=(), rules=()):
    """Entries start on line 2, and rules two lines after the last of them."""
    lines = ["<type_info><hierarchy>", *entries, "</hierarchy><type_constraints>", *rules]
    return read_types("\n".join(lines) + "</type_constraints></type_info>", "more.mac")


def said(file):
    return [(str(each), each.span.line) for each in file.hierarchy.constraints]


def subsets(types):
    return [frozenset(each) for n in range(len(types) + 1) for each in combinations(types, n)]


def test_every_form_of_a_restated_constraint():
    old = ctype("a", "ctype1") + ctype("b", "ctype2")
    wrapped = f"<attr_type>{path('x')}{ctype('a')}</attr_type>"
    file = read(
        rules=[
            f'<type_constraint type="implies">{old}</type_constraint>',
            rule(ctype("ac"), ctype(["false"])),
            rule(ctype("a"), path("x.y") + ctype("bc"), "type_to_attr_constraint"),
            rule(path("x") + ctype(["@0"]), path("x") + path("y.z"), "attr_to_path_constraint"),
            rule(wrapped, f"<path_identity>{path('x')}{path('y')}</path_identity>"),
        ]
    )
    assert said(file) == [
        ("a -> b", 3),
        ("a c -> -", 4),
        ("a -> x.y : b x.y : c", 5),
        ("x : + -> x = y.z", 6),
        ("x : a -> x = y", 7),
    ]
    assert (file.hierarchy.types, file.problems) == (("a", "b", "c"), [])


def test_what_only_the_list_tells():
    actor = '<attr val="actor"/>', "thing", "@0"
    mover = path("way.mover"), "@1", "@0"
    file = read(
        [
            entry([]),
            entry(["event"], actor),
            entry(["thing"]),
            entry(["event", "run"], actor, mover),
            entry(["thing", "dog"]),
        ]
    )
    assert sorted(said(file)) == [
        ("dog -> thing", 6),
        ("event -> actor : thing", 3),
        ("event thing -> -", 4),
        ("run -> actor = way.mover", 5),
        ("run -> event", 5),
    ]


TYPES = "abcde"
SIDES = st.frozensets(st.sampled_from(TYPES), min_size=1, max_size=3)
RULES = st.lists(st.tuples(SIDES, st.sampled_from([*TYPES, FALSE]), st.booleans()), max_size=7)


@given(RULES, st.lists(st.tuples(SIDES, st.sampled_from("xy")), max_size=3))
def test_the_constraints_say_what_the_list_says(rules, attributes):
    truth = Hierarchy(
        TYPES,
        [
            Constraint(
                tuple(Condition(type=each) for each in left),
                (Condition(type=right),),
                Span.start_of(""),
            )
            for left, right, _ in rules
        ],
    )
    listed = [each for each in subsets(TYPES) if truth.close(each)[:2] == (each, None)]

    def paths(types):
        return {name for left, name in attributes if left <= types}

    found = read(
        [entry(sorted(s), *((path(p), "@9", f"@{p}") for p in sorted(paths(s)))) for s in listed],
        [
            rule(ctype(sorted(left)), ctype(["false" if right == FALSE else right]))
            for left, right, is_restated in rules
            if is_restated
        ],
    ).hierarchy
    for types in subsets(found.types):
        closure, expected = found.close(types), truth.close(types)
        assert bool(closure.violated) == bool(expected.violated)
        if not closure.violated:
            assert closure.types == expected.types
            added = {c.path[0] for each in closure.constraints for c in each.consequent}
            assert added == paths(closure.types)


def test_a_long_list_gives_few_constraints():
    free = subsets([f"t{n}" for n in range(10)])
    entries = [entry(sorted(each | own)) for each in free for own in (set(), {"a"}, {"b"})]
    assert [text for text, _ in said(read(entries))] == ["a b -> -"]


def test_the_real_list_alone_says_the_same_of_types(grammars):
    text = (grammars / "alternations/expected/frame_dimension_more.mac").read_text()
    whole = read_types(text, "more.mac").hierarchy
    assert len(whole.constraints) == text.count('type="implies"')
    bare = read_types(text[: text.index("<type_constraints>")] + "</type_info>", "").hierarchy
    for types in map(frozenset, combinations(whole.types, 3)):
        one, other = whole.close(types), bare.close(types)
        assert (one.violated and other.violated) or one[:2] == other[:2]


def test_a_broken_constraint_costs_only_itself():
    file = read(rules=["<type_constraint/>", rule("<ctype><type/></ctype>", ""), rule("", "<b/>")])
    assert [(each.code, each.span.line) for each in file.problems] == [
        ("syntax", line) for line in (3, 4, 5)
    ]
    assert said(read(rules=["<type_constraint/>", rule(ctype("a"), ctype("b"))])) == [("a -> b", 4)]


@pytest.mark.parametrize(
    ("text", "message"),
    [("", "is empty"), ("m[] semantics:[]", "no XML"), ("<type_info><hierarchy>", "too early")],
)
def test_other_files_are_refused(text, message):
    with pytest.raises(TreewrightError, match=message):
        read_types(text, "more.mac")
