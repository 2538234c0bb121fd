"""Every map from the nodes of a description onto every ordered tree, by the definition."""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metagrammar.compiler.checks import check_compilation
from metagrammar.solver import models
from support.compiling import compiled
from support.descriptions import Sample, image_of


@settings(max_examples=settings().max_examples * 4)
@given(st.integers(0, 2**32))
def test_the_solver_finds_each_model_once(seed):
    sample = Sample(seed)
    compilation = compiled(sample.text())
    assert not compilation.program.problems
    found = Counter(image_of(entry.root) for entry in compilation.compile("t").entries)
    assert found == sample.models()
    reasons = [p for p in check_compilation(compilation) if p.code == "no-model"]
    assert len(reasons) == (not found)
    assert all(reason.related for reason in reasons)


@given(st.integers(0, 2**32))
def test_the_search_for_a_contradiction_loses_no_model(seed):
    sample = Sample(seed)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(models, "_is_loose", lambda _: True)
        entries = compiled(sample.text()).compile("t").entries
    assert Counter(image_of(entry.root) for entry in entries) == sample.models()


@pytest.mark.parametrize("coloured", [True, False])
def test_the_random_descriptions_are_not_trivial(coloured):
    samples = [sample for sample in map(Sample, range(120)) if bool(sample.colours) == coloured]
    counts = [len(compiled(sample.text()).compile("t").entries) for sample in samples]
    assert min(counts.count(0), sum(count > 1 for count in counts)) >= 10
