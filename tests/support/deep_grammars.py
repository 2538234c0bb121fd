"""Grammars of one tree for the word `w`, in which one thing is as deep or as long as is asked."""
# ruff: noqa: E501

ANCHOR = "node (mark=anchor) [cat=v]"
TREE = f"<syn>{{ node [cat=s] {{ {ANCHOR} }} }}"
SMG_TREE = "node S : [cat: s]; node V : [cat: v, type: anchor]; S >> V;"
XML_ANCHOR = '<node type="anchor"><narg><fs><f name="cat"><sym value="v"/></f></fs></narg></node>'


def each(pattern, n, between=" "):
    """With `#` for each number below n, and `§` for the next."""
    return between.join(pattern.replace("#", str(k)).replace("§", str(k + 1)) for k in range(n))


def nested(before, inner, after, n):
    return before * n + inner + after * n


def _class(body, n=0, tree=TREE, head=""):
    return f"{head}\nclass t declare ?Y {each('?X#', n + 1)} {{ {tree}; {body} }}\nvalue t"


def _featured(features):
    return f"<syn>{{ node [cat=s, {features}] {{ {ANCHOR} }} }}"


def _chained(pattern, n, features="f=?X0"):
    return _class(each(pattern, n, "; "), n, _featured(features))


def _framed(body, n=0, head=""):
    return _class(
        f"<frame>{{ {body} }}", n, head=f"frame-types = {{ a, {each('t#', n + 1, ', ')} }}\n{head}"
    )


XMG = {
    "imports": lambda n: (
        each("class c# import c§[]\n", n) + f"class c{n} {{ {TREE} }} class t import c0[] value t"
    ),
    "calls": lambda n: (
        each("class c# { c§[] }\n", n) + f"class c{n} {{ {TREE} }} class t {{ c0[] }} value t"
    ),
    "arguments": lambda n: (
        each("class c#[?A] { c§[[f=?A]] }\n", n)
        + f"class c{n}[?A] {{ {_featured('f=?A')} }} class t {{ c0[a] }} value t"
    ),
    "conjunctions": lambda n: _class(nested("{ ?Y=a; ", "?Y=a", " }", n)),
    "disjunctions": lambda n: _class("?Y=a; " + nested("{ ?Y=b | ", "?Y=a", " }", n)),
    "long conjunction": lambda n: _class(each("?Y=a", n, "; ")),
    "long disjunction": lambda n: _class("?Y=a; { " + each("?Y=b#", n, " | ") + " | ?Y=a }"),
    "mixed operators": lambda n: _class(each("?Y=a; ?Y=b | ", n // 2) + "?Y=a"),
    "brackets": lambda n: _class(nested("{", "?Y=a", "}", n)),
    "interfaces": lambda n: _class("{ ?Y=a }" + " *= [i=a]" * n),
    "dots": lambda n: _class(f"?X0{'.f' * n} = a", 0, _featured("f=?X0")),
    "choices": lambda n: _class("?Y=a; ?Y=" + nested("{b|", "a", "}", n)),
    "variables": lambda n: _chained("?X§=?X#", n),
    "nested nodes": lambda n: _class(
        "?Y=a", 0, f"<syn>{{ {nested('node [cat=s] { ', ANCHOR, ' }', n)} }}"
    ),
    "chained nodes": lambda n: _class(
        "?Y=a",
        n,
        f"<syn>{{ {each('node ?X# [cat=s]; ?X# -> ?X§;', n)} node ?X{n} (mark=anchor) [cat=v] }}",
    ),
    "all at once": lambda n: _class(
        each("?F#=[f=?F§]", min(n, 99), "; "),
        n,
        f"<syn>{{ {each('node ?X# [cat=s]; ?X# -> ?X§;', n)} node ?X{n} (mark=anchor) [cat=v, f=?F0] }}",
    ).replace("declare", f"declare {each('?F#', 100)}"),
    "nested features": lambda n: _class("?Y=a", 0, _featured(nested("f=[", "f=a", "]", n))),
    "chained features": lambda n: _chained("?X#=[f=?X§]", n),
    "doubled features": lambda n: _chained("?X#=[f=?X§, g=?X§]", n),
    "a ring of features": lambda n: _class(
        each("?X#=[f=?X§];", n) + f"?X{n}=?X0", n, _featured("f=?X0")
    ),
    "features that are listed too": lambda n: _chained(
        "?X§=[f=?X#]", n, ", ".join(f"f{k:06}=?X{k}" for k in range(n + 1))
    ),
    "unified features": lambda n: _class(
        each("?X#=[f=?X§];", n) + "?Y=[f=?Y]; ?Y=?X0", n, _featured("f=?X0")
    ),
    "features in a literal": lambda n: _class(each("?X#=[f=?X§];", n) + "<sem>{ p(?X0) }", n),
    "features in many literals": lambda n: _class(each("?X§=[f=?X#]; <sem>{ p(?X§) }", n, "; "), n),
    "types": lambda n: _class(
        "?Y=a", head=f"type T = {nested('[f: ', 'bool', ']', n)} feature f : T"
    ),
    "aliases": lambda n: _class("?Y=a", head=each("type T# = T§\n", n) + "feature f : T0"),
    "nested frames": lambda n: _framed(nested("[a, f: ", "x", "]", n)),
    "chained frames": lambda n: _framed(each("?X#[a, f: ?X§]", n, "; "), n),
    "frames chained upwards": lambda n: _framed(each("?X§[a, f: ?X#]", n, "; "), n),
    "doubled frames": lambda n: _framed(each("?X#[a, f: ?X§, g: ?X§]", n, "; "), n),
    "containments": lambda n: _framed("?Y[a]; " + each("?Y >* ?Y", n, "; ")),
    "a long path in a constraint": lambda n: _framed(
        "?Y[a]", 0, f"fconstraint a -> {'f.' * n}f : t0"
    ),
    "frames by constraints": lambda n: _framed("?Y[t0]", n, each("fconstraint t# -> f : t§\n", n)),
    "subtypes": lambda n: _framed("?Y[t0]", n, each("fconstraint t# -> t§\n", n)),
}


def _smg(body, head=""):
    return f"{head}\nclass t {{ {SMG_TREE} {body} }}"


def _guard(formula):
    return _smg(
        f"node O : [cat: o]; S >> O; V < O; O => {formula}; ~ O => $a = value(a), $a = value(b);"
    )


SMG = {
    "heirs": lambda n: _smg("<: c0;", each("class c# { <: c§; }\n", n) + f"class c{n} {{}}"),
    "resources": lambda n: _smg(
        "- r0;", each("class c# { + r#; - r§; }\n", n) + f"class c{n} {{ + r{n}; }}"
    ),
    "namespaces": lambda n: _smg(
        "- r0;", each("class c# { + r#; - n::r§; }\n", n) + f"class c{n} {{ + r{n}; }}"
    ),
    "chained nodes": lambda n: (
        f"class t {{ {each('node N# : [cat: s]; N# >> N§;', n)} node N{n} : [cat: v, type: anchor]; }}"
    ),
    "sequences": lambda n: (
        f"class t {{ node S : [cat: s]; S >> N0; {each('node N# : [type: sequence]; N# >> N§;', n)} node N{n} : [cat: v, type: anchor]; }}"
    ),
    "options": lambda n: _smg(
        f"S >> N0; V < N0; {each('node N# : [cat: o, optional: yes]; N# >> N§;', n)} node N{n} : [cat: o, type: subst];"
    ),
    "nested features": lambda n: _smg(f"node S : {nested('[f: ', 'a', ']', n)};"),
    "a long path": lambda n: _smg(f"node(S){'.f' * n} = value(a);"),
    "chained features": lambda n: _smg("node(S).f = $x0; " + each("$x#.f = $x§;", n)),
    "doubled features": lambda n: _smg("node(S).f = $x0; " + each("$x#.f = $x§; $x#.g = $x§;", n)),
    "features that are listed too": lambda n: _smg(
        each("node(S).f# = $x#; $x§.f = $x#;", n) + f"node(S).a = $x{n};"
    ),
    "templates": lambda n: _smg(
        "node S : @t0;",
        each(f"template @t# = {nested('[f: ', '@t§', ']', n)}\n", 15) + "template @t15 = a",
    ),
    "a nested guard": lambda n: _guard(
        nested("$x = value(a), ($x = value(b) | ", "$y = value(a)", ")", n)
    ),
    "a long path in a guard": lambda n: _guard(f"$x{'.f' * n} = value(a) | $y = value(b)"),
    "a value in a guard": lambda n: _guard(
        f"$x = value({nested('[f: ', 'a', ']', n)}) | $y = value(b)"
    ),
    "a path and a value in a guard": lambda n: _guard(
        f"$x{'.f' * n} = value({nested('[f: ', 'a', ']', n - 1)}) | $y = value(b)"
    ),
    "all at once": lambda n: (
        f"class t {{ {each('node N# : [cat: s]; N# >> N§;', n)} node N{n} : [cat: v, type: anchor, f: {nested('[f: ', 'a', ']', n)}]; N{n} + {nested('$x = value(a), ($z = value(b) | ', '$y' + '.f' * n + ' = value(a)', ')', n)}; }}"
    ),
    "a chain in a guard": lambda n: _guard(
        "$x0 = $y | $y = value(b); " + each("$x#.f = $x§", n, "; ")
    ),
}


def _entry(features="", inside=XML_ANCHOR, after=""):
    cat = '<f name="cat"><sym value="s"/></f>'
    tree = (
        f'<tree id="t"><node type="std"><narg><fs>{cat}{features}</fs></narg>{inside}</node></tree>'
    )
    return f'<grammar><entry name="t"><family>t</family>{tree}{after}</entry></grammar>'


_INNER = '<node type="std"><narg><fs><f name="cat"><sym value="s"/></f></fs></narg>'
_EQUAL = '<equal><f name="a"><sym value="a"/></f><f name="a"><sym varname="@X"/></f></equal>'
_LINK = '<f name="f#"><fs coref="@A#"><f name="f"><fs coref="@A§"/></f></fs></f>'
_FRAME_LINK = (
    '<fs coref="@A#"><ctype><type val="a"/></ctype><f name="f"><sym varname="@A§"/></f></fs>'
)

XML = {
    "nodes": lambda n: _entry(inside=nested(_INNER, XML_ANCHOR, "</node>", n)),
    "features": lambda n: _entry(nested('<f name="f"><fs>', "", "</fs></f>", n)),
    "both": lambda n: _entry(
        inside=nested(
            _INNER,
            XML_ANCHOR.replace(
                "<fs>", "<fs>" + nested('<f name="f"><fs>', "", "</fs></f>", min(n, 98))
            ),
            "</node>",
            n,
        )
    ),
    "features by labels": lambda n: _entry(each(_LINK, n)),
    "frames": lambda n: _entry(
        after=f"""<frame>{nested('<fs><f name="f">', "<fs/>", "</f></fs>", n)}</frame>"""
    ),
    "frames by labels": lambda n: _entry(after=f"<frame>{each(_FRAME_LINK, n)}</frame>"),
    "guards": lambda n: _entry(
        inside=f"""{XML_ANCHOR}<node type="std"><factoring><present>{nested("<and><or>", _EQUAL, "</or></and>", n // 2)}</present></factoring></node>"""
    ),
    "ranges": lambda n: (
        f"""<rcg><clause><pred name="S">{nested('<range type="seq">', '<range type="const" content="w"/>', "</range>", n)}</pred></clause></rcg>"""
    ),
}

OTHER_XML = {
    "lemmas": lambda n: (
        f"""<mcgrammar><lemmas><lemma name="w" cat="v"><anchor tree_id="family[@name=t]"><filter><fs>{nested('<f name="f"><fs>', "", "</fs></f>", n)}</fs></filter></anchor></lemma></lemmas></mcgrammar>"""
    ),
    "morphs": lambda n: (
        f"""<mcgrammar><morphs><morph lex="w"><lemmaref name="w" cat="v"><fs>{each(_LINK, n)}</fs></lemmaref></morph></morphs></mcgrammar>"""
    ),
    "types": lambda n: (
        f"""<type_info><type_constraints><c><antecedent>{nested("<attr_type>", '<type val="a"/>', "</attr_type>", n)}</antecedent><consequent><type val="b"/></consequent></c></type_constraints></type_info>"""
    ),
}

CASES = {
    f"{suffix}: {name}": (f"g.{suffix}", make)
    for suffix, cases in (("mg", XMG), ("smg", SMG), ("xml", XML))
    for name, make in cases.items()
} | {f"xml: {name}": (f"{name}.xml", make) for name, make in OTHER_XML.items()}


def write(folder, case, n):
    """Returns the file that is deep."""
    name, make = CASES[case]
    files = {name: make(n)}
    if not name.startswith("g."):
        files["g.xml"] = _entry()
    if name != "lemmas.xml":
        files["g.lex"] = "*ENTRY: w\n*CAT: v\n*FAM: t\n"
    if name != "morphs.xml":
        files["g.mph"] = "w w [pos=v]\n"
    for file, text in files.items():
        (folder / file).write_text(text)
    return folder / name
