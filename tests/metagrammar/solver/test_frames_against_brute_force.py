"""The brute force knows a frame only as facts about its paths, and adds facts until none is new."""

from itertools import product

from hypothesis import given
from hypothesis import strategies as st

from parser_core.features.values import FRAME_TYPE, Structure
from support.compiling import compiled

# Attributes lead only downwards, so that every closure is finite: `p` and `q` from a frame of the
# upper types, `r` from one of the middle types.
UPPER, MIDDLE, LOWER = "abc", "def", "gh"
LEVELS = {(): UPPER, ("p",): MIDDLE, ("q",): MIDDLE, ("p", "r"): LOWER, ("q", "r"): LOWER}
ALIKE = [(("p",), ("q",)), (("p", "r"), ("q", "r"))]


def typings(levels):
    return st.sampled_from([(path, name) for path, names in levels.items() for name in names])


def rules(conditions):
    consequents = st.lists(conditions, min_size=1, max_size=2) | st.just([((), "-")])
    return st.tuples(st.lists(conditions, min_size=1, max_size=2), consequents)


FACTS = typings(LEVELS) | st.sampled_from(ALIKE)
RULES = rules(FACTS) | rules(typings({(): MIDDLE, ("r",): LOWER})) | rules(typings({(): LOWER}))


def closure(facts, constraints):
    facts, size = set(facts), 0
    while size != (size := len(facts)):
        if ALIKE[0] in facts and any(len(path) == 2 for path, _ in facts):
            facts.add(ALIKE[1])
        for one, other in facts & set(ALIKE):
            for (source, target), name in product([(one, other), (other, one)], MIDDLE + LOWER):
                if (source, name) in facts:
                    facts.add((target, name))
        for at, (left, right) in product(LEVELS, constraints):
            moved = [
                {(at + path, end if isinstance(end, str) else at + end) for path, end in side}
                for side in (left, right)
            ]
            if moved[0] <= facts:
                facts |= moved[1]
    return None if any(end == "-" for _, end in facts) else facts


def condition(path, end):
    if not isinstance(end, str):
        return f"{'.'.join(path)} = {'.'.join(end)}"
    return f"{'.'.join(path)} : {end}" if path else end


def statement(number, path, end):
    def nested(path, inner):
        return f"[{path[0]}: {nested(path[1:], inner)}]" if path else inner

    if isinstance(end, str):
        return f"?X{nested(path, f'[{end}]')}"
    return "; ".join(f"?X{nested(each, f'?V{number}')}" for each in (path, end))


def facts_of(frame):
    values = [frame, *(each.value for each in frame.walk())]
    spelt = {each.label: each for each in values if isinstance(each, Structure) and each.features}

    def parts(value):
        found = spelt.get(value.label) if isinstance(value, Structure) else None
        return {each.name: each.value for each in found.features} if found else {}

    at = {(): frame}
    for path in list(LEVELS)[1:]:
        at[path] = parts(at[path[:-1]]).get(path[-1])
    names = {path: getattr(v, "label", None) or getattr(v, "name", None) for path, v in at.items()}
    return {
        (path, name) for path, v in at.items() if parts(v) for name in parts(v)[FRAME_TYPE].members
    } | {(one, other) for one, other in ALIKE if names[one] and names[one] == names[other]}


@given(st.lists(FACTS, min_size=1, max_size=6), st.lists(RULES, max_size=10))
def test_a_frame_has_the_least_closed_set_of_facts(facts, constraints):
    text = "".join(
        f"fconstraint {' -> '.join(' '.join(condition(*c) for c in side) for side in each)}\n"
        for each in constraints
    )
    body = "; ".join(statement(number, *fact) for number, fact in enumerate(facts))
    text += f"class t declare ?X ?V0 ?V1 ?V2 ?V3 ?V4 ?V5 {{ <frame>{{ {body} }} }} value t"
    compilation = compiled(text)
    assert compilation.blocking_errors() == []
    found = [facts_of(*each.frame.frames) for each in compilation.lexical_frames["t"]]
    assert found == list(filter(None, [closure(facts, constraints)]))
