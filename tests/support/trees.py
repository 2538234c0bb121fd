"""A compact notation for the grammars of tests, one tree a line.

    n0V: (s np!@subj[top=[num=?N]] (vp v<>[num=?N])) *= [passive=-]

A node is a category (`np`, `np|pp`, `?X`, or `_` for none), then perhaps a mark, `/na` (no
adjunction), `@name` and `[features]`. Marks: `!` substitution, `*` foot, `<>` anchor, `^` coanchor,
`'` fixed word (`of'`; `_'[phon=e]` is the empty word). `?X:a|b` and `?X:[…]` label a value.
A tuple is `HEAD + ARGUMENT + ARGUMENT`; the arguments of `n0V_0` are `n0V_0.1` and `n0V_0.2`.
"""

import re
from xml.sax.saxutils import escape, quoteattr

from metagrammar.xml_reader import read_grammar

_TOKEN = re.compile(r"\*=|<>|/na|[()\[\],=|!*^'@:]|[^\s()\[\],=|!*^'@:</]+")
_TYPES = {
    "": ("std", "nadj"),
    "!": ("subst", "subst"),
    "*": ("foot", "foot"),
    "<>": ("anchor", "nadjanc"),
    "^": ("coanchor", "nadjcoanc"),
    "'": ("lex", "lex"),
}


class _Line:
    def __init__(self, text):
        self.tokens = [None, *reversed(_TOKEN.findall(text))]

    def take(self, *expected):
        return self.tokens.pop() if not expected or self.tokens[-1] in expected else ""

    def value(self, coref=""):
        if self.take("["):
            return f"<fs{coref}>{self.features()}</fs>"
        members = [self.take()]
        if members[0].startswith("?"):
            name = quoteattr("@" + members[0][1:])
            return self.value(f" coref={name}") if self.take(":") else f"<sym varname={name}/>"
        while self.take("|"):
            members.append(self.take())
        atoms = "".join(f"<sym value={quoteattr(member)}/>" for member in members)
        return f"<vAlt{coref}>{atoms}</vAlt>" if coref or len(members) > 1 else atoms

    def features(self):
        xml = ""
        while not self.take("]"):
            name = self.take()
            assert self.take("=")
            xml += f"\n<f name={quoteattr(name)}>{self.value()}</f>"
            self.take(",")
        return xml

    def node(self):
        bracket = self.take("(")
        features = "" if self.take("_") else f'\n<f name="cat">{self.value()}</f>'
        kind = _TYPES[self.take(*_TYPES)][bool(self.take("/na"))]
        name = f" name={quoteattr(self.take())}" if self.take("@") else ""
        features += self.features() if self.take("[") else ""
        children = ""
        while bracket and not self.take(")"):
            children += self.node()
        return f'\n<node type="{kind}"{name}><narg><fs>{features}</fs></narg>{children}</node>'


def _entry(name, family, root, interface, kind=""):
    return (
        f"<entry name={quoteattr(name)}{kind}>\n<family>{escape(family)}</family>\n"
        f"<trace><class>{escape(family)}</class></trace>\n"
        f"<tree id={quoteattr(name)}>{root}</tree>\n"
        f"<interface>{interface}</interface>\n</entry>\n"
    )


def grammar_xml(notation):
    """The XML of the trees, which are named FAMILY_0, FAMILY_1… through the whole grammar."""
    entries = ""
    for number, text in enumerate(filter(str.strip, notation.splitlines())):
        family, tree = text.strip().split(":", 1)
        line, name = _Line(tree), f"{family}_{number}"
        roots = [line.node()]
        while line.take("+"):
            roots.append(line.node())
        interface = line.value() if line.take("*=") else "<fs/>"
        assert line.tokens == [None], text
        if len(roots) == 1:
            entries += _entry(name, family, roots[0], interface)
            continue
        entries += f"<mcset id={quoteattr(name)}>\n"
        entries += _entry(name, family, roots[0], interface, ' type="anc"')
        for place, root in enumerate(roots[1:], 1):
            entries += _entry(f"{name}.{place}", family, root, "<fs/>", ' type="noanc"')
        entries += "</mcset>\n"
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<grammar>\n{entries}</grammar>\n'


def grammar(notation):
    return read_grammar(grammar_xml(notation), "grammar.xml")
