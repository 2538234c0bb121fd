from parser_core.problems import Clash, ClashValue, Problem, Related, Span
from treewright.editing.clashes import placed_clashes


def line(file, number):
    return Span(file, number, 1, number, 5)


WAY = (Related(line("g.xml", 1), "first"), Related(line("g.xml", 2), "second"))


def value(text, span, shown_at=None):
    return ClashValue(text, 0, f"{text} is here", span, shown_at or span)


def clash(*values):
    details = Clash(values, "tree", "node", "top", "somewhere", WAY)
    return Problem("feature-clash", "error", "they differ", feature="num", clash=details)


def seen(problems):
    return [(p.span, p.message, [r.message for r in p.related]) for p in placed_clashes(problems)]


def test_each_value_gets_the_other_and_the_way_between_them():
    problem = clash(value("sg", line("a.mph", 1)), value("pl", line("a.mph", 2)))
    assert seen([problem, problem, Problem("unknown-word", "error", "no place")]) == [
        (line("a.mph", 1), "they differ", ["pl is here", "first", "second"]),
        (line("a.mph", 2), "they differ", ["sg is here", "first", "second"]),
    ]


def test_two_compiled_values_of_one_tree_share_one_mark_that_names_both():
    family = line("a.lex", 5)
    problem = clash(value("sg", line("g.xml", 7), family), value("pl", line("g.xml", 8), family))
    [placed] = placed_clashes([problem])
    assert (placed.span, placed.message) == (family, "they differ\nsg is here\npl is here")
    assert {line("g.xml", 7), line("g.xml", 8)} <= {related.span for related in placed.related}
