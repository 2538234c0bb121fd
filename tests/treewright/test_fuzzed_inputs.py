"""Mutated suites, snapshots, profiles, batches, journals and command lines get an answer.

`FUZZ_ROUNDS=20` makes the run that many times as long.
"""

import gzip
import io
import json
import os
import random
import re
import shutil
from pathlib import Path

import pytest
from lxml import etree

from support.commands import run_here

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "1"))
EXAMPLES = Path(__file__).parents[2] / "examples"
PIECES = [
    *"*@%#=>|()[]{}:.,-_\\\"'<& \n\t\r\0\x0c\x1b\x85\u2028\ufeff\uffff\u200fé²٣𐌰\udcff\udcc3",
    *("=>", "=> ", "infinite", "@axiom ", "0", "-1", "31", "9" * 30, "9" * 5000, "(" * 2000, "  "),
    *("sample:", "digest: 0", "uses: ", "end", "", "", ""),
]
RULES = "S(X Y) -> S(X) S(Y)\nS(a) -> ε\nS(é) -> ε\n"
SUITE = "@version 1\n@axiom S\n% note\na a => 1\n* b a\né a a => 2 % why\na a a a a a\n"
ITEMS = "1@me@f@none@1@S@a a@1@2@@x@1999\n2@me@f@none@1@S@* b@0@1@\\s@x@1999\n3@@@@@@a@2@@@@\n"
RELATIONS = "item:\n" + "".join(
    f"  i-{name} :string # note\n"
    for name in "id origin register format hard category input wf length comment by date".split()  # noqa: SIM905
)
TRANSDUCER = "start 0\nfinal 0 1\n0 1 aé % letters\n1 0 space\n1 0 epsilon space\n0 0 . epsilon\n"


def mutated(chance, text):
    for _ in range(chance.choice([1, 1, 2, 4])):
        lines, words = text.split("\n"), list(re.finditer(r"\w+", text))
        start = end = chance.randint(0, len(text))
        new = chance.choice(PIECES)
        match chance.randrange(8):
            case 0 | 1 if words:
                start, end = chance.choice(words).span()
                new = chance.choice([new, chance.choice(words)[0]])
            case 2 | 3:
                at = chance.randrange(len(lines))
                lines[at : at + chance.randrange(2)] = chance.choices(lines, k=chance.randrange(3))
                text = "\n".join(lines)
                continue
            case 4 if chance.random() < 0.2:
                end, new = len(text), ""
            case _:
                end += chance.choice([0, 1, 3])
        text = text[:start] + new + text[end:]
    return text


def saved(chance, text):
    data = mutated(chance, text).encode("utf-8", "surrogateescape")
    if chance.random() < 0.1:
        data = chance.choice([gzip.compress(data), text.encode("utf-16")])
        at = chance.randrange(len(data))
        data = data[:at] + chance.randbytes(1) + data[at + chance.choice([1, len(data)]) :]
    return data


def rounds(number):
    return map(random.Random, range(number * ROUNDS))


def answer(folder, *arguments):
    """A refusal names its file, and a line that it has."""
    done = run_here(folder, *arguments)
    assert done.returncode in (0, 1, 2)
    assert "treewright: error" not in done.stderr or arguments[0] != "test", done.stderr
    for name, line in re.findall(r"^([\w./]+):(\d+):", done.stdout + done.stderr, re.M):
        data = (folder / name).read_bytes()
        assert data[:2] == b"\x1f\x8b" or int(line) <= len(re.split(b"[\r\n]", data))
    return done


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "g.rcg").write_text(RULES, "utf-8")
    return tmp_path


@pytest.mark.parametrize("name", ["a.suite", "a.txt", "item", "relations"])
def test_suites(folder, name):
    texts = {"a.suite": SUITE, "a.txt": SUITE, "item": ITEMS, "relations": RELATIONS}
    for file, text in texts.items():
        (folder / file).write_text(text, "utf-8")
    for chance in rounds(15):
        (folder / name).write_bytes(saved(chance, texts[name]))
        test = "test", name, "--jobs", 1
        first = answer(folder, *test, "--update", "--junit", "out.xml", "--html", "out.html")
        if "wrote " in first.stdout:
            etree.parse(folder / "out.xml")
            again = answer(folder, *test, "--format", "json")
            events = [json.loads(line) for line in again.stdout.split("\n")[:-1]]
            assert again.returncode == first.returncode
            assert not any(e.get("changes") or e.get("unrecorded") for e in events)


@pytest.mark.parametrize("example", ["english", "french", "german", "commands", "frames", None])
def test_snapshots(folder, example):
    if example:
        folder = shutil.copytree(EXAMPLES / example, folder / example)
        (suite,) = folder.glob("*.suite")
        lines = re.findall(r"^[\w@].*\n", suite.read_text("utf-8"), re.M)
        kept = (line for n, line in enumerate(lines) if line[0] == "@" or n % 8 == 1)
        suite.write_text("".join(kept), "utf-8")
    else:
        (suite := folder / "a.suite").write_text(SUITE, "utf-8")
    assert answer(folder, "test", "--update", "--jobs", 1).returncode == 0
    snapshot = Path(f"{suite}.snap")
    text = snapshot.read_text("utf-8")
    families, start, records = text.partition("sentence:")
    for chance in rounds(2 if example else 15):
        snapshot.write_bytes(saved(chance, text))
        if chance.random() < 0.8:
            changed = families + start + mutated(chance, records)
            snapshot.write_text(changed, "utf-8", "surrogateescape")
        answer(folder, "test", "--jobs", 1)


def test_batches(folder):
    for chance in rounds(25):
        (folder / "in").write_bytes(saved(chance, "a a\n\né (a | ) a\r\nb a.\n"))
        kind = chance.choice(["text", "json", "xml", "svg", "html", "latex"])
        flags = chance.sample(["--lattice", "--partial", "--repairs"], chance.randrange(3))
        done = answer(folder, "parse", "-b", "in", "--jobs", 1, "--format", kind, *flags)
        assert done.returncode == 0 or re.search("^in: error: ", done.stderr, re.M), done.stderr
        if kind in ("xml", "svg") and not done.returncode:
            etree.fromstring(done.stdout.encode())


def test_journals(folder):
    """A damaged one is refused, or costs only time."""
    command = "parse", "-b", "in", "-o", "out", "--jobs", 1, "--format", "json"
    (folder / "in").write_text("a\nb\na a\n")
    answer(folder, *command)
    expected = (folder / "out").read_bytes()
    # The run breaks off at the end of this input.
    (folder / "in").write_bytes(gzip.compress(b"a\nb\na a\n")[:-4])
    assert answer(folder, *command).returncode == 2
    text = (folder / "out.journal").read_text()
    assert text.count("\n") == 5
    (folder / "in").write_text("a\nb\na a\n")
    for chance in rounds(25):
        (folder / "out.journal").write_bytes(saved(chance, text))
        (folder / "out").unlink(missing_ok=True)
        done = answer(folder, *command, "--resume")
        if done.returncode:
            assert done.stderr.startswith("out.journal: error: "), done.stderr
        else:
            assert (folder / "out").read_bytes() == expected


@pytest.mark.parametrize(
    "line",
    [
        "tulipa -r -g g.rcg -b in -o out --max 2 --offset 1 -e e.xml -fileTokenizer t",
        "tulipa -r -g g.rcg -s a -xg -k 1 -builtinTokenizer german -a S -d",
        "lexconverter -Mtr -i a.mph -o out",
        "xmg compile mph a.mg out --force --more",
    ],
)
def test_old_command_lines_and_their_inputs(folder, line, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO()))
    texts = {
        "in": "a a.\né\n",
        "t": TRANSDUCER,
        "a.mph": "a a [pos=n; num=sg]\n",
        "a.mg": 'class a { <morpho> { morph <- "a"; lemma <- "a"; cat <- n } }\nvalue a\n',
    }
    for chance in rounds(15):
        for name, text in texts.items():
            (folder / name).write_bytes(chance.choice([text.encode(), saved(chance, text)]))
        command, flags = line.split(" ", 1)
        flags = chance.choice([flags, mutated(chance, flags).replace("\0", "")])
        answer(folder, command, *flags.split(" "))
