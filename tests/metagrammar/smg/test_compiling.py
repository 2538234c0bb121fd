import random
from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from metagrammar.smg.compilation import SmgCompilation
from support.smg import language, project, words

ROOT = "node R : [cat: s];"


def compiled(text):
    return SmgCompilation.of_text(text, "g.smg")


def only_problem(text):
    (problem,) = compiled(text).problems
    return problem


def test_only_classes_without_heirs_give_trees_and_they_have_all_their_ancestors(tmp_path):
    grammar = f"""class top {{ {ROOT} }}
    class left {{ <: top; {words("R", "a")} }} class right {{ <: top; {words("R", "b")} }}
    class both {{ <: left; <: right; a < b; }}"""
    assert language(project(tmp_path, grammar), 3) == {"a b"}


def test_each_supplier_gives_a_tree(tmp_path):
    grammar = f"""class head {{ {ROOT} {words("R", "a")} - side; }}
    class before {{ + side; {words("R", "b")} b < a; }}
    class after {{ + side; {words("R", "c")} a < c; }}"""
    assert language(project(tmp_path, grammar), 3) == {"b a", "a c"}
    assert [tree.name for tree in compiled(grammar).grammar.trees()] == [
        "head+before",
        "head+after",
    ]


def test_namespaces_give_copies_with_their_own_nodes_and_variables(tmp_path):
    grammar = f"""class head {{
      {ROOT} - x::word; - y::word; R >> x::W; R >> y::W; x::W < y::W;
      $x::text = value(a); $y::text = value(b|c);
    }}
    class word {{ + word; node W : [type: lex, lex: $text]; }}"""
    assert language(project(tmp_path, grammar), 3) == {"a b", "a c"}


def test_sets_intersect_and_a_tilde_covers_the_whole_set(tmp_path):
    grammar = f"""class c {{
      {ROOT} node W : [type: lex, lex: a|b|c|d]; R >> W;
      node(W).lex = value(~a|b); node(W).lex = value(~d);
    }}"""
    assert language(project(tmp_path, grammar), 1) == {"c"}


def test_an_equation_makes_two_names_one_node(tmp_path):
    grammar = f"class c {{ {ROOT} {words('R', 'a')} {words('Other', 'b')} Other = R; b < a; }}"
    assert language(project(tmp_path, grammar), 3) == {"b a"}


def test_a_resource_that_nothing_supplies_is_reported_where_it_is_needed():
    problem = only_problem(
        f"class c {{ {ROOT}\n- agreemnt; }}\nclass d {{ + agreement; }} class e {{ <: c2; }}"
        f" class c2 {{ {ROOT} - agreement; }}"
    )
    assert (problem.code, problem.span.line) == ("missing-resource", 2)
    assert problem.suggestions == ("agreement",)


@pytest.mark.parametrize(
    ("statements", "cause"),
    [
        ("node R : [cat: np];", "cat=s (c, line 1) clashes with cat=np (d, line 2)"),
        ("b < a;", "'a < b'"),
        ("a >> R;", "a >> R"),
    ],
)
def test_a_crossing_that_fails_says_why(statements, cause):
    text = (
        f"class c {{ {ROOT} {words('R', 'a', 'b')} a < b; - r; }}\nclass d {{ + r; {statements} }}"
    )
    problem = compiled(text).problems[0]
    assert problem.code == "no-model"
    assert cause in problem.message
    assert 2 in {each.span.line for each in problem.related}


def test_resources_that_need_themselves_in_ever_deeper_namespaces_end():
    text = f"class c {{ {ROOT} - r; }} class d {{ + r; - n::r; }}"
    assert "resource-cycle" in {problem.code for problem in compiled(text).problems}


def neutral_sets(classes):
    """Each need has one supplier, each supply is needed, and no part is neutral by itself."""

    def is_balanced(names):
        needs = {r for name in names for r in classes[name][0]}
        return sorted(needs) == sorted(r for name in names for r in classes[name][1])

    subsets = (set(each) for n in range(len(classes)) for each in combinations(classes, n + 1))
    balanced = list(filter(is_balanced, subsets))
    return {frozenset(each) for each in balanced if not any(other < each for other in balanced)}


@given(st.integers(0, 2**32))
def test_the_neutral_classes_are_those_of_the_definition(seed):
    chance, classes = random.Random(seed), {}
    for number in range(chance.randint(2, 6)):
        roles = {resource: chance.choice("+-  ") for resource in "pqr"}
        classes[f"c{number}"] = [[r for r in roles if roles[r] == sign] for sign in "-+"]
    text = "\n".join(
        f"class {name} {{ {ROOT} {words('R', name)} "
        + " ".join([*(f"- {r};" for r in needs), *(f"+ {r};" for r in supplies)])
        + "}"
        for name, (needs, supplies) in classes.items()
    )
    found = [frozenset(tree.trace) for tree in compiled(text).grammar.trees()]
    assert len(found) == len(set(found))
    assert set(found) == neutral_sets(classes)


def minimal_trees(nodes, links):
    """As their dominance relations. Precedence needs an order of sisters that has no cycle."""

    def line(parents, node):
        found = [node]
        while parents[found[-1]] and len(found) <= len(nodes):
            found.append(parents[found[-1]])
        return found[::-1]

    def holds(parents, lines):
        order = set()
        for left, operator, right in links:
            if operator == "<":
                pairs = zip(lines[left], lines[right], strict=False)
                order.add(next((pair for pair in pairs if pair[0] != pair[1]), (left, left)))
            elif left not in ([parents[right]] if operator == ">>" else lines[right][:-1]):
                return False
        for _ in nodes:
            order |= {(a, d) for a, b in order for c, d in order if b == c}
        return all(a != b for a, b in order)

    found = []
    for choice in product([None, *nodes], repeat=len(nodes)):
        parents = dict(zip(nodes, choice, strict=True))
        lines = {node: line(parents, node) for node in nodes}
        is_tree = choice.count(None) == 1 and all(
            len(each) <= len(nodes) for each in lines.values()
        )
        if is_tree and holds(parents, lines):
            found.append(frozenset((upper, n) for n in nodes for upper in lines[n][:-1]))
    return {each for each in found if not any(other < each for other in found)}


@given(st.integers(0, 2**32))
def test_the_minimal_trees_are_those_of_the_definition(seed):
    chance, nodes = random.Random(seed), "ABCD"
    pairs = (chance.sample(nodes, 2) for _ in range(chance.randint(1, 4)))
    links = [(left, chance.choice([">>", ">>+", ">>+", "<"]), right) for left, right in pairs]
    statements = [*(f"node {n} : [cat: x];" for n in nodes), *(" ".join(e) + ";" for e in links)]

    def below(node):
        return [each for child in node.children for each in (child, *below(child))]

    found = [
        frozenset((upper.name, lower.name) for upper in tree.nodes for lower in below(upper))
        for tree in compiled(f"class c {{ {' '.join(statements)} }}").grammar.trees()
    ]
    assert len(found) == len(set(found))
    assert set(found) == minimal_trees(nodes, links)


@pytest.mark.parametrize(
    ("statement", "lone", "hint"),
    [
        ("$x::text = value(a); ~ b => $mod = value(imp);", "$mod", "did you mean '$mood'?"),
        ("$text = value(a);", "$text", "did you mean '$x::text'?"),
        ("$x::text = value(a); $_any = value(a);", None, ""),
    ],
)
def test_a_variable_that_occurs_once(statement, lone, hint):
    grammar = f"""class head {{
      node R : [cat: s, top: [mood: $mood], bot: [mood: $mood]]; {words("R", "b")}
      - x::word; R >> x::W; x::W < b; {statement}
    }}
    class word {{ + word; node W : [type: lex, lex: $text, top: [of: $text]]; }}"""
    found = [each.message for each in compiled(grammar).problems if each.code == "lone-variable"]
    assert len(found) == bool(lone)
    assert all(f"'{lone}' occurs only once" in each and each.endswith(hint) for each in found)


def test_a_variable_may_have_its_partner_in_only_one_crossing():
    grammar = f"""class head {{ node R : [cat: s, top: [f: $f]]; {words("R", "a")} - side; }}
    class one {{ + side; $f = value(x); }} class other {{ + side; }}"""
    assert compiled(grammar).problems == []


def test_a_loose_node_is_likely_a_misspelt_one():
    grammar = f"class head {{ {ROOT} {words('R', 'Subject', 'b')} Subjet < b; }}"
    assert only_problem(grammar).message.endswith("did you mean 'Subject'?")


def test_parses_that_differ_only_in_the_node_chosen_name_it(tmp_path):
    grammar = f"""class head {{
      {ROOT} R >> X; R >> Y; node X : [cat: n, type: subst]; node Y : [cat: n, type: subst];
    }}
    class noun {{ node N : [cat: n]; {words("N", "a")} }}"""
    parses = project(tmp_path, grammar).parse("a a").to_json()["parses"]
    sites = [[child["site"] for child in each["derivation"]["children"]] for each in parses]
    assert sorted(sites) == [["X", "Y"], ["Y", "X"]]
