"""docs/problems.md has each code of the source, and its examples and fixes work."""

import re
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import pytest

from parser_core.problems import TreewrightError
from support.manual import FENCE, ROOT, prose, treewright
from support.problem_codes import codes_in_source

PAGE = ROOT / "docs/problems.md"


class Row(NamedTuple):
    codes: list[str]
    severities: str
    example: list[str]
    fix: list[str]
    file: str | None
    """Where text is added. None in a section whose examples need an editor."""
    sample: str | None


def spans(cell):
    found = re.findall("`([^`]*)`", cell)
    return [span.replace(r"\|", "|").replace(" ⏎ ", "\n") for span in found]


def rows():
    for section in prose(PAGE).split("\n## ")[1:]:
        home = re.search(r"\[`(\S+)`\]\(#(\w+)-sample\)", section)
        for line in re.findall(r"^\| (`.*) \|$", section, re.M):
            codes, severities, _, example, fix = line.split(" | ")
            where = home.groups() if home else (None, None)
            yield Row(spans(codes), severities, spans(example), spans(fix), *where)


def samples():
    text = PAGE.read_text("utf-8")
    for heading in re.finditer(r"^### (\w+) sample$", text, re.M):
        _, *parts = re.split(r"^--- (\S+)\n", FENCE.search(text, heading.end())[3], flags=re.M)
        yield heading[1].lower(), dict(zip(parts[::2], parts[1::2], strict=True))


ROWS, SAMPLES = list(rows()), dict(samples())


def is_command(span):
    return re.match("treewright (?!snapshot)", span)  # That is the first line of a snapshot.


def is_file(span):
    return re.fullmatch(r"[\w/.]+\.(mg|smg|lex|mph|mac|xml|toml|suite|snap|rcg|cfg|clls)", span)


def output_with_codes(command):
    """An error that ends a command is printed without its code, which is added here."""
    create = TreewrightError.__init__
    with patch.object(TreewrightError, "__init__", autospec=True, side_effect=create) as spy:
        _, output = treewright(command)
    for call in spy.call_args_list:
        problem = call.args[0].problem
        output = output.replace(f"{problem.message}\n", f"{problem.message} [{problem.code}]\n")
    return output


def follow(steps, file, right=None):
    """The output of the last command. Text takes the place of `right`, or else is added."""
    output = None
    for step in steps:
        if is_command(step):
            output = output_with_codes(step)
        elif is_file(step):
            file = step
            Path(file).touch()
        else:
            Path(file).touch()
            text = Path(file).read_text("utf-8")
            changed = text.replace(right, step, 1) if right and right in text else f"{text}{step}\n"
            Path(file).write_text(changed, "utf-8")
    return output


@pytest.fixture
def start(tmp_path, monkeypatch):
    def in_a_new_copy(sample, name):
        (tmp_path / name).mkdir()
        monkeypatch.chdir(tmp_path / name)
        for file, text in SAMPLES[sample].items():
            Path(file).write_text(text, "utf-8")

    return in_a_new_copy


def test_the_page_has_the_codes_of_the_source_and_no_others():
    assert {code for row in ROWS for code in row.codes} == codes_in_source()


@pytest.mark.parametrize("sample", sorted(SAMPLES.keys() - {"scope"}))  # A graph is no project.
def test_a_sample_has_no_problem(sample, start):
    start(sample, "sample")
    assert treewright("treewright check") == (0, "no problems\n")


@pytest.mark.parametrize(
    "row", [row for row in ROWS if row.sample], ids=lambda row: f"{row.file}-{row.codes[0]}"
)
def test_the_example_has_the_problem_and_the_fix_has_none(row, start):
    commands = list(filter(is_command, row.example))[-1:] or ["treewright check"]
    texts = [span for span in row.fix if not is_command(span) and not is_file(span)]
    right = texts[0] if texts else None

    def outcome(name, steps):
        start(row.sample, name)
        ends_in_command = steps and is_command(steps[-1])
        return follow(steps if ends_in_command else steps + commands, row.file, right)

    wrong = outcome("example", row.example)
    for code in row.codes:
        severities = re.findall(rf"\b(error|warning|note): .*\[{code}\]$", wrong, re.M)
        assert severities, wrong
        assert set(severities) <= set(row.severities.split(", ")), wrong

    mended = outcome("fix", row.fix)
    assert not re.search(rf"\b(error|warning): |\[{row.codes[0]}\]", mended, re.I), mended
