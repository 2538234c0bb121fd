from collections import Counter
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from metagrammar.type_writer import TypeWriter
from metagrammar.xml_types import read_types
from parser_core.problems import Span, TreewrightError
from support.compiling import compiled, compiled_file

TYPES = "abcdef"


def written(compilation):
    return "".join(TypeWriter(compilation.hierarchy, Span.start_of("t.mg")).parts())


def essence(text):
    """Up to order, and to the names of variables."""

    def entry(element):
        values = {}
        for each in element.iterfind("constraints/constraint"):
            name = each.find("type").get("val").rstrip("0123456789")
            row = tuple(each.xpath("path/attr/@val")), name
            values.setdefault(each.find("val").get("val"), set()).add(row)
        return tuple(element.xpath("ctype/type/@val")), frozenset(map(frozenset, values.values()))

    listed, stated = etree.fromstring(text)
    rules = (tuple((part.tag, part.get("val")) for part in each.iter()) for each in stated)
    return Counter(map(entry, listed)), Counter(rules)


def test_the_type_file_of_xmg_2(grammars):
    folder = grammars / "alternations"
    ours = essence(written(compiled_file(folder / "frame_dimension.mg")))
    assert ours == essence((folder / "expected/frame_dimension_more.mac").read_bytes())
    assert ours[0].total() == 35


@given(
    st.lists(
        st.tuples(st.sets(st.sampled_from(TYPES), max_size=3), st.sampled_from(TYPES + "-")),
        max_size=8,
    )
)
def test_each_consistent_closed_set_is_listed_once(rules):
    text = f"frame-types = {{{', '.join(TYPES)}}}\n"
    text += "".join(f"fconstraint {' '.join(left) or '+'} -> {right}\n" for left, right in rules)
    listed, _ = essence(written(compiled(text)))
    assert sorted(types for types, _ in listed.elements()) == sorted(
        types
        for size in range(len(TYPES) + 1)
        for types in combinations(TYPES, size)
        if all(right in types for left, right in rules if left <= set(types))
    )


def test_constraints_of_every_shape_read_back():
    rules = ["a f.g : b h : + -> b", "f = g -> -", "a -> f : -", "f : a -> g = h"]
    text = "frame-types = {a, b} " + " ".join(f"fconstraint {each}" for each in rules)
    hierarchy, problems = read_types(written(compiled(text)), "t.xml")
    assert (list(map(str, hierarchy.constraints)), problems) == (rules, [])


def test_a_type_named_false_is_refused():
    with pytest.raises(TreewrightError, match="cannot hold a type 'false'"):
        written(compiled("ftype false"))
