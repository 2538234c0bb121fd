import gzip
import json
import os
import signal
from pathlib import Path

import psutil
import pytest
from lxml import etree

import treewright
from support.background import ask, started, tell, until
from support.commands import run
from support.lexicons import FORMS, LEMMAS, TREES, write_project
from treewright.output.html_format import results_html
from treewright.output.latex_format import results_latex
from treewright.output.svg_format import results_svg

SENTENCES = ["John sleeps", "John love Mary", "Żółw ест <b>", "John loves Mary"]
TEXT = "".join(f"{sentence}\n" for sentence in SENTENCES)
JSON = ("parse", "-b", "-", "--format", "json")


@pytest.fixture
def folder(tmp_path):
    return write_project(tmp_path, TREES, LEMMAS, FORMS)


@pytest.mark.parametrize("kind", ["text", "conllu", "xml", "html", "latex", "svg"])
def test_output_is_the_same_for_any_number_of_jobs(folder, kind):
    arguments = "parse", "-b", "-", "--format", kind, "--repairs"
    one, two = (run(folder, *arguments, "-j", jobs, input=TEXT) for jobs in (1, 2))
    assert (two.returncode, two.stdout, two.stderr) == (0, one.stdout, one.stderr)
    assert "Mary" in one.stdout
    results = list(map(treewright.load(folder).parse, SENTENCES))
    if write := {"html": results_html, "latex": results_latex}.get(kind):
        assert one.stdout == write(results, 10, 0)
    elif kind == "svg":
        sheet, whole = (
            etree.fromstring(each.encode()) for each in (one.stdout, results_svg(results, 10, 0))
        )
        assert sheet.attrib == whole.attrib
        assert "".join(sheet.itertext()).split() == "".join(whole.itertext()).split()


def test_a_sentence_past_the_time_limit(tmp_path):
    (tmp_path / "g.cfg").write_text("S -> S S\nS -> 'a'\n")
    done = run(tmp_path, *JSON, "--time-limit", 0.5, input=f"a\n\n{'a ' * 450}\r\n \na a a\n")
    answers = list(map(json.loads, done.stdout.splitlines()))
    assert (done.returncode, [each["count"] for each in answers]) == (0, [1, None, 2])
    assert [each["line"] for each in answers] == [1, 3, 5]
    (problem,) = answers[1]["problems"]
    assert (problem["code"], "--time-limit" in problem["message"]) == ("limit", True)
    done = run(tmp_path, "parse", "a " * 450, "--time-limit", 0.01)
    assert (done.returncode, "stopped at a limit" in done.stdout) == (2, True)


def test_an_error_that_only_a_worker_meets_is_noted(tmp_path):
    for file in (Path(__file__).parents[3] / "examples" / "english").iterdir():
        (tmp_path / file.name).write_bytes(file.read_bytes())
    (tmp_path / "treewright.toml").unlink()
    assert run(tmp_path, "compile", "english.mg", "-o", "g.xml").returncode == 0
    xml = (tmp_path / "g.xml").read_text("utf-8")
    at = xml.index("</semantics>", xml.index('name="n0V_0"'))
    (tmp_path / "g.xml").write_text(f"{xml[:at]}<literal/>{xml[at:]}", "utf-8")
    one, two = (run(tmp_path, *JSON, "-g", "g.xml", "-j", n, input="sleeps") for n in (1, 2))
    assert "has errors" not in run(tmp_path, *JSON, "-g", "g.xml", input="John").stderr
    assert "the project has errors" in one.stderr
    assert two.stderr == one.stderr


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize("end", ["interrupt", "closed pipe", "kill"])
def test_each_line_is_answered_at_once_and_no_worker_outlives_the_command(folder, end):
    if end == "interrupt" and os.name != "posix":
        pytest.skip("Ctrl-C cannot be sent to one process")
    with started(folder, "treewright", *JSON, "-j", 2, start_new_session=True) as process:
        assert [ask(process, sentence)["count"] for sentence in SENTENCES] == [1, 0, 0, 1]
        workers = psutil.Process(process.pid).children()
        assert workers
        if end == "interrupt":
            os.killpg(process.pid, signal.SIGINT)
        elif end == "kill":
            process.kill()
        else:
            process.stdout.close()
            tell(process, TEXT)
        assert process.wait() != 0
        assert not process.stderr.read().strip()
        until(lambda: all(map(is_gone, workers)))


def test_a_killed_run_resumes(folder):
    expected = run(folder, *JSON, input=TEXT * 3).stdout
    out, part, journal = (folder / f"out{suffix}" for suffix in ("", ".part", ".journal"))
    out.write_text("old")
    with started(folder, "treewright", *JSON, "-o", "out") as process:
        tell(process, TEXT)
        until(lambda: part.exists() and part.read_bytes().count(b"\n") == len(SENTENCES))
    for file in (part, journal):
        file.write_bytes(file.read_bytes()[:-20])
    refused = run(folder, *JSON, "-o", "out", "--resume", "--max", 1, input=TEXT * 3)
    assert (refused.returncode, out.read_text()) == (2, "old")
    assert refused.stderr.startswith(
        "out.journal: error: --max has changed since the interrupted run, which did not have it"
    )
    refused = run(folder, "parse", "-b", "-", "-o", "out", "--resume", input=TEXT * 3)
    assert (
        "--format has changed since the interrupted run, which had --format json" in refused.stderr
    )
    done = run(folder, *JSON, "-o", "out", "--resume", "-j", 2, "--time-limit", 99, input=TEXT * 3)
    assert (done.returncode, done.stderr, out.read_text("utf-8")) == (0, "", expected)
    assert list(folder.glob("out*")) == [out]


def test_a_second_run_on_the_same_output_is_refused(folder):
    part = folder / "out.part"
    with started(folder, "treewright", *JSON, "-o", "out") as first:
        tell(first, TEXT)
        until(lambda: part.exists() and part.read_bytes().count(b"\n") == len(SENTENCES))
        for arguments in (JSON, ("parse", "John", "--resume")):
            second = run(folder, *arguments, "-o", folder / "out", input="Mary")
            assert (second.returncode, "another run is still at work" in second.stderr) == (2, True)
        assert (first.communicate(TEXT), first.returncode) == (("", ""), 0)
    answers = map(json.loads, (folder / "out").read_text("utf-8").splitlines())
    assert [each["sentence"] for each in answers] == SENTENCES * 2
    assert run(folder, "parse", "John sleeps", "-o", "out").returncode == 0
    assert list(folder.glob("out*")) == [folder / "out"]


def test_standard_output_resumes_too(folder):
    with started(folder, "treewright", *JSON, "--resume") as process:
        first = ask(process, SENTENCES[0])
        assert "another run is still at work" in run(folder, *JSON, "--resume", input=TEXT).stderr
    assert "sentence 1 of the input" in run(folder, *JSON, "--resume", input="John").stderr
    done = run(folder, *JSON, "--resume", "--time-limit", 99, input=TEXT)
    answers = list(map(json.loads, done.stdout.splitlines()))
    assert (answers[0], len(answers), done.stderr) == (first, len(SENTENCES), "")


def test_progress_and_gzipped_output(folder):
    with started(folder, "treewright", *JSON, "-o", "o.gz", "--progress", "-j", 2) as process:
        tell(process, TEXT)
        assert any(line.startswith("4 sentences, ") for line in process.stderr)
        process.stdin.close()
        assert process.wait() == 0
    assert gzip.decompress((folder / "o.gz").read_bytes()).count(b"\n") == len(SENTENCES)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-o", "in"], "would overwrite a file that is read"),
        (["-o", "no/out"], "its folder does not exist"),
        (["--time-limit", "nan"], "seconds above 0"),
        (["-j", 2, "--scheduler", "x"], "either --jobs or --scheduler"),
    ],
)
def test_refusals(folder, arguments, message):
    (folder / "in").write_text(TEXT, "utf-8")
    done = run(folder, "parse", "-b", "in", *arguments)
    assert (done.returncode, done.stdout, message in done.stderr) == (2, "", True)
    assert (folder / "in").read_text("utf-8") == TEXT
