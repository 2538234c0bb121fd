import pytest

from lexconverter.files import Kind, read

MACRO = """\
{}[rel=?R]
  semantics:[?L:?R(?E,?X) ?L:!agent(?E), named(?X) ?L:rain() ?E]
  interface:[e=?E]
"""


def test_a_definition(cut):
    text = "% made by hand\n" + MACRO.format("event") + "bare semantics:[] interface:[]"
    result = read(text, "a.mac", Kind.MACROS)
    event, bare = result.macros
    assert result.problems == []
    assert (cut(text, event.name_span), event.span.end_line) == ("event", 4)
    assert list(map(str, event.parameters + event.interface)) == ["rel=?R", "e=?E"]
    assert (bare.name, bare.parameters) == ("bare", ())


@pytest.mark.parametrize(
    ("old", "new", "line", "said"),
    [
        ("?R]", "?R", 4, "never closed"),
        (" ?E]", " ?E", 5, "never closed"),
        ("semantics", "semantic", 5, "expected 'semantics:'"),
        ("  interface:[e=?E]\n", "", 5, "expected 'interface:'"),
        ("=?R", "=rain", 4, "must be a variable"),
    ],
)
def test_a_fault_costs_at_most_its_macro(old, new, line, said):
    text = MACRO.format("a") + MACRO.format("b").replace(old, new) + MACRO.format("c")
    result = read(text, "a.mac", Kind.MACROS)
    (problem,) = result.problems
    assert problem.span.line == line
    assert said in problem.message
    assert {"a", "c"} <= {macro.name for macro in result.macros}
