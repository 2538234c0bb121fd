import itertools
import json
import os
import shutil
import time
from contextlib import closing
from functools import partial
from pathlib import Path

import psutil
import pytest

from parser_core.problems import Span, TreewrightError
from support.corpus_tasks import count, obey
from treewright.cli.common import Opened
from treewright.corpora import running
from treewright.corpora.journal import Journal
from treewright.corpora.running import RunOptions, Stopped, run
from treewright.corpora.shipping import packed, unpacked
from treewright.corpora.tasks import Stopwatch
from treewright.project.layout import Overrides
from treewright.project.workspace import Workspace

EXAMPLES = Path(__file__).parents[3] / "examples"


@pytest.fixture
def opened(tmp_path):
    (tmp_path / "g.cfg").write_text("S -> S S\nS -> 'a'\n")
    return Opened(Workspace(), tmp_path, True)


def test_results_keep_their_order(opened):
    items = [["sleep", 0.3], *range(500)]
    results = list(run(opened, partial(obey, label="x"), items, RunOptions(jobs=2)))
    assert [result[:2] for result in results] == [["x", item] for item in items]
    assert os.getpid() not in {result[2] for result in results}


def test_an_item_that_is_stopped_costs_only_itself(opened):
    items = [1, ["spin"], 2, ["die"], 3, ["exhaust"], 4]
    results = list(run(opened, obey, items, RunOptions(jobs=1, time_limit=0.5)))
    assert [result[1] for result in results[::2]] == [1, 2, 3, 4]
    assert results[1] == Stopped("it took more than 0.5 s (--time-limit)")
    assert "ended its worker" in results[3].reason
    assert "out of memory" in results[5].reason


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_bug_in_a_task_is_one_line(opened, jobs, capfd):
    with pytest.raises(TreewrightError, match=r"has a bug \(ZeroDivisionError: division by zero"):
        list(run(opened, obey, [["divide"]], RunOptions(jobs)))
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize("jobs", [None, 1, 2])
def test_errors_come_in_their_turn(opened, jobs):
    results = run(opened, obey, [1, ["refuse"], 2], RunOptions(jobs))
    assert next(results)[1] == 1
    with pytest.raises(TreewrightError) as caught:
        next(results)
    assert (caught.value.problem.span, caught.value.problem.code) == (Span.start_of("file"), "code")

    def damaged():
        yield 1
        raise TreewrightError("damaged")

    results = run(opened, obey, damaged(), RunOptions(jobs))
    assert next(results)[1] == 1
    with pytest.raises(TreewrightError, match="damaged"):
        next(results)


def test_endless_input_is_read_a_bounded_way_ahead_and_closing_ends_the_workers(opened):
    items = itertools.count()
    with closing(run(opened, obey, items, RunOptions(jobs=2))) as results:
        workers = {result[2] for result in itertools.islice(results, 20_000)}
        time.sleep(0.2)
        assert next(items) < 30_000
    assert not any(map(psutil.pid_exists, workers))


def test_workers_start_only_for_long_work(opened, monkeypatch):
    monkeypatch.setattr(running, "cores", lambda: 2)
    assert {result[2] for result in run(opened, obey, range(3000), RunOptions())} == {os.getpid()}
    monkeypatch.setattr(running, "_TRIAL_SECONDS", 0.05)
    items = itertools.chain([["sleep", 0.1]] * 2, itertools.repeat(["sleep", 0.001], 2000))
    monkeypatch.setattr(running, "_WORTH_SECONDS", -1e6)
    with closing(run(opened, obey, items, RunOptions())) as results:
        assert next(results)[2] == os.getpid()
        assert any(result[2] != os.getpid() for result in results)


def test_compiling_is_not_timed(monkeypatch):
    snapshot, stopwatch, clock = Workspace().snapshot(EXAMPLES / "german"), Stopwatch(), [0]
    family = next(iter(snapshot.grammar.families.values()))
    load = family.load

    def slow():
        clock[0] += 100
        assert stopwatch.now() == 0
        return load()

    family.load = slow
    monkeypatch.setattr(time, "monotonic", lambda: clock[0])
    with stopwatch.sparing(snapshot):
        assert family.trees
    clock[0] += 1
    assert stopwatch.now() == 1


@pytest.mark.parametrize("name", ["english", "frames", "german"])
def test_a_shipped_project_needs_no_disk(tmp_path, name):
    folder = shutil.copytree(EXAMPLES / name, tmp_path / name)
    lines = (folder / f"{name}.suite").read_text("utf-8").splitlines()
    sentences = [line.strip("* ").partition("=>")[0] for line in lines if line[:1] not in "%@"]
    snapshot = Workspace().snapshot(folder)
    expected = [snapshot.parse(sentence).to_json(2) for sentence in sentences[::4]]
    parcel = json.dumps(packed(snapshot))
    shutil.rmtree(folder)
    shipped = unpacked(json.loads(parcel))
    assert [shipped.parse(sentence).to_json(2) for sentence in sentences[::4]] == expected
    assert {each["count"] > 0 for each in expected} == {True, False}


def test_a_grammar_that_is_named_keeps_its_own_axiom(opened):
    (opened.start / "treewright.toml").write_text('axiom = "np"\n')
    snapshot = Workspace(Overrides(opened.start / "g.cfg")).snapshot(opened.start)
    assert unpacked(packed(snapshot)).axiom == snapshot.axiom == "S"


def journalled(opened, items, task=count, *, resume=True, time_limit=None):
    with closing(Journal(opened.start / "j", resume=resume)) as journal:
        return list(run(opened, task, items, RunOptions(1, time_limit, journal=journal)))


def test_a_journal_may_be_cut_or_damaged_anywhere(opened):
    items, file = ["a", "a a a", "b", "a a a a"], opened.start / "j"
    assert journalled(opened, items) == [1, 2, 0, 5]
    whole = file.read_bytes()
    damaged = [whole[:end] for end in range(len(whole))]
    for data in [*damaged, whole.replace(b" 2]", b" 7]"), whole + b"\0" * 99]:
        file.write_bytes(data)
        assert journalled(opened, items) == [1, 2, 0, 5]
        assert file.read_bytes().rstrip(b"\0") == whole


def test_what_is_in_the_journal_is_not_done_again(opened, monkeypatch):
    def twice(items):
        with closing(Journal(opened.start / "j", resume=True)) as journal:
            options = RunOptions(1, journal=journal)
            return [
                result[2] for part in ([0], items) for result in run(opened, obey, part, options)
            ]

    own = os.getpid()
    assert twice([1, 2]) == [own] * 3
    monkeypatch.setattr(os, "getpid", lambda: 0)
    assert twice([1, 2, 3]) == [own] * 3 + [0]


def test_a_journal_of_other_work_is_refused(opened):
    journalled(opened, ["a", "a a"])
    for change, message in [
        ({"items": ["a", "b"]}, "sentence 2 of the input has changed"),
        ({"items": ["a"]}, "sentence 2 of the input has changed"),
        ({"items": ["a"], "task": obey}, "the command, the working directory or the terminal"),
    ]:
        with pytest.raises(TreewrightError, match=message):
            journalled(opened, **change)
    (opened.start / "g.cfg").write_text("S -> 'a'\n")
    with pytest.raises(TreewrightError, match="the grammar, a lexicon or the axiom has changed"):
        journalled(opened, ["a", "a a"])
    assert journalled(opened, ["a", "a a"], resume=False) == [1, 0]


@pytest.mark.parametrize(
    ("text", "resume", "message"),
    [("my notes\n", False, "in the way"), ("treewright journal 2\n", True, "version")],
)
def test_a_foreign_file_is_left_alone(opened, text, resume, message):
    (opened.start / "j").write_text(text)
    with pytest.raises(TreewrightError, match=message):
        journalled(opened, ["a"], resume=resume)
    assert (opened.start / "j").read_text() == text
