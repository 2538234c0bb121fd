"""Counts, derived trees, dependencies and frames, on random grammars."""

from collections import Counter
from itertools import product
from random import Random

import pytest

import treewright
from parser_core.tag import stacking
from support import furcating
from support.furcating import WORDS, derivations, meets_restrictions, preferred

SEEDS = range(24)


def frame_of(json):
    def value(each):
        if isinstance(each, str):
            return [each]
        return each["choice"] if "choice" in each else frame_of(each)

    return json["types"], sorted((name, value(each)) for name, each in json["attributes"].items())


def seen(parse):
    heads = [(each.token, each.head) for each in parse.dependencies if each.head is not None]
    (frame,) = parse.frame["frames"]
    return repr((parse.derived, heads, frame_of(frame)))


def expected(use):
    return repr((f"(s {' '.join(use.branches)})", furcating.heads(use), furcating.frame(use)))


def made(folder, seed):
    random = Random(seed)
    entries = furcating.random_entries(random)
    folder.mkdir(exist_ok=True)
    furcating.write(folder, entries)
    return random, entries, treewright.load(folder)


def parses_of(entries, tokens):
    return preferred(list(filter(meets_restrictions, derivations(entries, tokens))))


@pytest.mark.parametrize("stacks", [False, True])
def test_the_parses_are_those_of_the_definition(tmp_path, monkeypatch, stacks):
    monkeypatch.setattr(stacking, "LEAST_PAIRS", 1 if stacks else 1000)
    met = Counter()
    for seed in SEEDS:
        random, entries, project = made(tmp_path / str(seed), 2 * seed + stacks)
        for _ in range(14):
            tokens = random.choices(WORDS, k=random.randint(2, 5))
            unifying = derivations(entries, tokens)
            allowed = list(filter(meets_restrictions, unifying))
            best, result = preferred(allowed), project.parse(" ".join(tokens))
            assert result.count == len(best), (seed, tokens)
            if len(best) <= 12:
                assert sorted(map(seen, result.parses)) == sorted(map(expected, best))
            codes = {problem.code for problem in result.problems}
            assert ("unmet-restriction" in codes) == bool(unifying and not allowed)
            notes = [
                problem.message for problem in result.problems if "preference" in problem.message
            ]
            lost = len(best) < len(allowed)
            assert [f"keeps {len(best):,} of the {len(allowed):,} " in n for n in notes] == [
                True
            ] * lost
            assert any(" attaches " in problem.message for problem in result.problems) == lost
            met.update(tie=len(best) > 1, lost=lost, unmet=bool(unifying and not allowed))
    assert min(met.values()) >= 10, met


def test_a_lattice_has_the_parses_of_its_paths(tmp_path):
    total = 0
    for seed in SEEDS:
        random, entries, project = made(tmp_path / str(seed), seed)
        columns = [random.sample([*WORDS, ""], 2) for _ in range(4)]
        paths = {tuple(filter(None, path)) for path in product(*columns)}
        result = project.parse(" ".join(f"({a} | {b})" for a, b in columns), lattice=True)
        assert result.count == sum(len(parses_of(entries, path)) for path in paths), seed
        total += result.count
    assert total > 50


def test_generation_gives_the_sentences_that_parse(tmp_path):
    total = 0
    for seed in SEEDS[:12]:
        _, entries, project = made(tmp_path / str(seed), seed)
        every = (each for length in (1, 2, 3) for each in product(WORDS, repeat=length))
        sentences = [" ".join(tokens) for tokens in every if parses_of(entries, tokens)]
        assert list(project.generate(3)) == sentences, seed
        total += len(sentences)
    assert total > 100
