import pytest

from metagrammar.language.lints import lint

HEADER = """
type CAT = {s, np, verb} type NUM = {sg, pl} type PERS = [1..3] type ANY !
type MARK = {foot, anchr} type AGR = [num : NUM, def : bool] type SHUT = [| num : NUM |]
feature cat : CAT feature num : NUM feature pers : PERS feature idx : ANY
feature top : AGR feature shut : SHUT property mark : MARK property gap : bool {gapped = +}
"""


@pytest.fixture
def tree(source):
    def lints(body):
        return source(f"{HEADER} class A export X Y declare X Y {{ <syn>{{ {body} }} }}").lints()

    return lints


@pytest.mark.parametrize(
    ("body", "told"),
    [
        (
            "node [«nun»=zz]",
            "unknown-feature: the feature 'nun' is not declared; did you mean 'num'?",
        ),
        ("node («gaped»)", "did you mean 'gapped'?"),
        ("node [shut=[«cat»=s]]", "the closed type SHUT has no feature 'cat'"),
        ("node [cat=«vrb»]", "takes CAT (s, np or verb), not 'vrb'; did you mean 'verb'?"),
        ("node [cat=@{s, «pl»}]", "not 'pl', which is of the type NUM"),
        ("node [top=[def=«sg»]]", "'def' takes bool (+ or -), not 'sg'"),
        ("node [pers=«4»]", "'pers' takes PERS (1 to 3), not '4'"),
        ('node [cat=«"s"»]', "a string is not the constant"),
        ("node [cat=«[num=sg]»]", "not a feature structure"),
        ("node [top=«sg»]", "'top' takes a feature structure, not 'sg'"),
        ("node [idx=«zzz»]", "the constant 'zzz' is in no type"),
        ("X = «np»; X = Y; node [num=Y]", "'num' takes NUM (sg or pl), not 'np'"),
        ("node [top=X]; X.num = «np»", "'num' takes NUM"),
        ("node [cat=X, num=«X»]", "type-clash: 'X' cannot be both the value of 'num'"),
        ("node X [num=«X»]", "and a node"),
        ("node X; X -> «Z»", "'Z' is used as a node, but is a constant"),
        (
            "node (mark=«anchr»)",
            "the mark 'anchr' means nothing to a parser; did you mean 'anchor'?",
        ),
        ("node; node «|» node", "'a ; b | c' is read as 'a ; { b | c }'"),
        ("node | node«;» node | node", "'a | b ; c' is read as 'a | { b ; c }'"),
    ],
)
def test_faults_in_a_tree(tree, body, told):
    [problem] = tree(body)
    assert told in problem


@pytest.mark.parametrize(
    "body",
    [
        'node (gap, gapped, mark=foot) [idx="w", pers=3, top=[cat=s, def=-], def=+]',
        "node [num=X, idx=X]; {X = sg | X = pl}",
        "node [top=X]; X = [num=sg]; X.def = +",
        "node | {node; node;}",
    ],
)
def test_good_trees(tree, body):
    assert tree(body) == []


def test_types_pass_through_imports_arguments_and_dots(source):
    text = source(f"""{HEADER}
        class Base[C] export N declare N {{ <syn>{{ node [cat=C, num=N] }} }}
        class Heir import Base[«pl»] as [N=M] {{ M = «np» }}
        class Caller declare B {{ B = Base[s]; B.N = «verb» }}
    """)
    assert [told[:9] for told in text.lints()] == ["bad-value"] * 3


def test_an_edit_of_a_base_or_a_type_is_seen_by_unchanged_classes(source):
    def codes(header, feature):
        base = f"class Base export N declare N {{ <syn>{{ node [{feature}=N] }} }}"
        text = source(f"{header}\n{base}\nclass Heir import Base[] {{ N = pl }}")
        return [problem.code for problem in lint(text.program)]

    assert codes(HEADER, "num") == []
    assert codes(HEADER, "cat") == ["bad-value"]
    assert codes(HEADER.replace("verb", "pl"), "cat") == ["shared-constant"]


def test_a_private_variable_is_a_constant_to_heirs(source):
    base = "class Base declare Own { <syn>{ node Own } }\n"
    for use in ("node «Own»", "node [f=«Own»]"):
        [told] = source(f"{base}class A import Base[] {{ <syn>{{ {use} }} }}").lints()
        assert told.endswith("not a variable: 'Base' declares it, but does not export it")


def test_one_cause_is_one_warning(tree):
    assert tree("node [«case»=nom]" + "; node [case=acc]" * 199) == [
        "unknown-feature: the feature 'case' is not declared (here and in 199 more places)"
    ]
    [told] = tree("node [«feature0»=a]" + "".join(f"; node [feature{n}=a]" for n in range(1, 30)))
    assert "30 features of the trees are not declared" in told
    [told] = tree("node [cat=«word0»]" + "".join(f"; node [cat=word{n}]" for n in range(1, 30)))
    assert "values that 'cat' is not declared to take" in told


def test_a_grammar_without_types_is_left_alone(source):
    text = "class A declare X { <syn>{ node [cat=s, top=[num=X]] } *= [a=b]; X = sg } value A"
    assert source(text).lints() == []


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("use «colour» with () dims (syn)", "unknown-principle: there is no principle 'colour'"),
        ("«use requires with (a=b)» dims (syn)", "'requires' takes 2 arguments"),
        (HEADER + "use unicity with (mark=«fot») dims (syn)", "did you mean 'foot'?"),
        ("class Verb mutex M mutex M += «Vrb»", "excludes nothing; did you mean 'Verb'?"),
        ("class A mutex «M» += A mutex M += A", "the set 'M' is never created"),
        ("class A value A value «A»", "duplicate-value"),
        ("type T = {a} type T = {a} type «T» = {b}", "the first definition counts"),
        ("feature f : bool feature f : bool feature «f» : int", "with another type"),
        ("feature f : «bol» feature g : Nil class A { <syn>{node [f=+]} }", "did you mean 'bool'?"),
        ("frame-types = {«a», b, c} frame-constraints = {a -> b, a b -> -, c -> a}", "'a b -> -'"),
        (
            "frame-types = {«a», b, c} frame-constraints = {a -> f : b f : c, b c -> -}",
            "no frame can have the type 'a'",
        ),
        ("ftype event fconstraint «evnt» -> event", "did you mean 'event'?"),
        ("ftype event class A { <frame>{ [event, a: [«state»]] } }", "no declared frame type"),
        ("class A declare «?X» Y Z { Z = Z }", "'?X' and 'Y' are declared in 'A', but never used"),
        ("class A export X declare X class B import A[] declare «X»", "inherited from 'A'"),
        ("class A[X] export «X»", "exported-parameter"),
        ("class A class «B» class C semantics C value A", "'B' is not used"),
        ("class A class «B» class C class D class E value A", "no valued class uses 4 classes"),
        ('class A {<lemma>{entry <- "a"; cat <- n; «fan» <- f}} value A', "did you mean 'fam'?"),
        (
            'class N {<morpho>{cat <- n}} class «A» {N[]; <morpho>{morph <- "a"}} value A',
            "the <morpho> of 'A' has no 'lemma'",
        ),
    ],
)
def test_other_lints(source, text, told):
    [problem] = source(text).lints()
    assert told in problem
