"""The cache is only ever a saving, and a project has no say in it."""

import errno
import json
import os
import random
import subprocess
import sys
import zlib
from pathlib import Path

import pytest

import treewright
from lexconverter.text import reader
from metagrammar.language.reading import parser
from parser_core.plain_data import Either, fits
from support.commands import run
from support.lexicons import lemma
from treewright.project import cache, verdicts

SENTENCE = "John loves Mary"
KINDS = {"catalogues", "families", "lexicons", "problems", "surveys", "tables"}
posix = pytest.mark.skipif(os.name != "posix", reason="needs pipes, links or limits of POSIX")


@pytest.fixture
def kept(tmp_path, monkeypatch):
    """The folder of a cache that also keeps what only large projects would leave in it."""
    monkeypatch.setenv("TREEWRIGHT_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(reader, "LARGE", 0)
    monkeypatch.setattr(verdicts, "KEPT_FROM", 0)
    return tmp_path / "cache"


@pytest.fixture
def project(tmp_path):
    folder = tmp_path / "project"
    folder.mkdir()
    (folder / "g.mg").write_text("include parts.mg\nvalue name value verb value idle")
    (folder / "parts.mg").write_text(
        "class name { <syn>{ node [cat=np] { node (mark=anchor) [cat=n] } } }\n"
        "class verb declare ?X { <sem>{ love(?X) }; <syn>{ node [cat=s] {"
        " node (mark=subst) [cat=np, i=?X] node (mark=anchor) [cat=v, a=@{b, c}]"
        " node (mark=subst) [cat=np] } } }\n"
        "class idle { <syn>{ node [cat=s, cat=v] } }"
    )
    entries = (("John", "n", "name"), ("Mary", "n", "name"), ("loves", "v", "verb"))
    lemmas = (lemma(w, c, f) for w, c, f in entries)
    (folder / "g.lex").write_text("".join(lemmas))
    (folder / "g.mph").write_text("".join(f"{w} {w} [pos={c}]\n" for w, c, _ in entries))
    return folder


def answers(project, *, with_tables=False):
    """As a new process would give them."""
    reader._last_read.clear()
    if with_tables:
        cache.keep_tables()
        vars(parser._PARSER).pop("_table", None)
        vars(parser._PARSER).pop("_rules", None)
        assert "class" in parser.expected_after([])
    treewright.load(project).check()
    parses = treewright.load(project).parse(SENTENCE).parses
    return [(p.derived, p.semantics) for p in parses], [
        p.code for p in treewright.load(project).check()
    ]


ANSWERS = [("(s (np (n John)) (v loves) (np (n Mary)))", ["l0:love(x0)"])], ["no-model"]


def files_in(folder):
    return sorted(path for path in folder.rglob("*") if not path.is_dir())


def signed(path, record):
    data = json.dumps(record).encode()
    data = data if path.parent.name == "lexicons" else zlib.compress(data)
    path.write_bytes(cache._checksum(path, data) + data)


def content(path):
    assert path.is_file(), path
    data = path.read_bytes()[4:]
    return json.loads(data if path.parent.name == "lexicons" else zlib.decompress(data))


def as_folder(path):
    path.unlink()
    (path / "within").mkdir(parents=True)


def as_pipe(path):
    path.unlink()
    os.mkfifo(path)


def one_part_misshapen(path):
    """Somewhere on a way down, a number that is in no record stands for a part."""
    chance, record = random.Random(path.stat().st_size), [content(path)]
    holder, key = record, 0
    for _ in range(2 if path.parent.name == "lexicons" else 6):
        if not (part := holder[key]) or not isinstance(part, list | dict):
            break
        holder, key = part, chance.choice([*part] if isinstance(part, dict) else range(len(part)))
    holder[key] = 0.5
    signed(path, record[0])


DAMAGES = {
    "empty": lambda path: path.write_bytes(b""),
    "cut": lambda path: path.write_bytes(path.read_bytes()[:-3]),
    "garbage": lambda path: path.write_bytes(random.Random(1).randbytes(500)),
    "folder": as_folder,
    "a list": lambda path: signed(path, [1]),
    "a record": lambda path: signed(path, {"entries": []}),
    "a part": one_part_misshapen,
} | ({"pipe": as_pipe} if os.name == "posix" else {})


def test_every_damaged_file_is_rebuilt_and_no_sound_one(project, kept):
    def contents():  # Lark numbers its states anew each time.
        return {p: content(p) for p in files_in(kept) if p.parent.name != "tables"}

    assert answers(project, with_tables=True) == ANSWERS
    sound, (table,) = contents(), files_in(kept / "tables")
    assert {path.parent.name for path in files_in(kept)} == KINDS
    for name, damage in DAMAGES.items():
        with_tables = name in ("cut", "a part")
        for path in [*sound, *[table] * with_tables]:
            damage(path)
        assert answers(project, with_tables=with_tables) == ANSWERS, name
        assert contents() == sound, name
        assert "0.5" not in str(content(table))
    before = {path: path.stat().st_ino for path in files_in(kept)}
    assert answers(project, with_tables=True) == ANSWERS
    assert {path: path.stat().st_ino for path in files_in(kept)} == before


def test_shapes():
    shape = {"rows": [(str, Either(int, None), ...)], "by name": {str: [bool]}}
    assert fits({"rows": [["a", 1], ["b", None, 0.5]], "by name": {"x": [True], "y": []}}, shape)
    for rows in ([["a"]], [["a", "b"]], [["a", True]], ["ab"], {}, None):
        assert not fits({"rows": rows, "by name": {}}, shape)
    assert not fits({"rows": []}, shape)
    assert not fits([1, 2, 3], (int, int))


def test_two_processes_fill_one_cold_cache_at_once(project, kept):
    command = [sys.executable, "-m", "treewright", "compile"]
    both = [subprocess.Popen(command, cwd=project, stdout=subprocess.PIPE) for _ in range(2)]
    first, second = (each.communicate()[0].decode() for each in both)
    assert [each.returncode for each in both] == [0, 0]
    written = {path: path.stat().st_ino for path in files_in(kept)}
    assert first == second == run(project, "compile").stdout
    assert {path: path.stat().st_ino for path in files_in(kept)} == written
    assert not [path for path in written if path.suffix]


@posix
def test_a_full_disk_leaves_no_drafts(project, kept):
    def cap():
        import resource

        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    done = run(project, "parse", SENTENCE, "--format", "json", preexec_fn=cap, env=environment)
    assert json.loads(done.stdout)["count"] == 1
    assert {path.parent.name for path in files_in(kept)} == {"surveys"}  # Only these are so small.
    assert not [path for path in files_in(kept) if path.suffix]


def test_a_file_that_cannot_be_replaced_leaves_no_draft(project, kept, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EACCES, "in use by another process, as Windows says")

    monkeypatch.setattr(Path, "replace", refuse)
    assert answers(project) == ANSWERS
    assert files_in(kept) == []


def test_a_cache_that_cannot_be_made(project, kept):
    kept.write_text("a file in the way")
    assert answers(project) == ANSWERS


READ_ONLY = """
import errno, os, sys
def refuse_writing(event, arguments):
    writes = event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)
    if writes or event in ("os.mkdir", "os.rename", "os.remove", "os.utime", "os.chmod"):
        raise OSError(errno.EROFS, "Read-only file system")
    if event == "pickle.find_class" or event == "exec" and os.getcwd() in arguments[0].co_filename:
        os._exit(9)
sys.addaudithook(refuse_writing)
import treewright
project = treewright.load(".")
print(project.parse(sys.argv[1]).count, *(problem.code for problem in project.check()))
"""


@pytest.mark.parametrize("is_warm", [False, True])
def test_nothing_needs_to_be_written_and_nothing_of_the_project_runs(project, kept, is_warm):
    """Permissions do not hold for root, so the interpreter itself refuses to write."""
    for name in ("json", "lark", "metagrammar", "sitecustomize", "conftest"):
        (project / f"{name}.py").write_text("raise SystemExit(9)")
    if is_warm:
        answers(project)
    command = [sys.executable, "-P", "-c", READ_ONLY, SENTENCE]
    done = subprocess.run(command, cwd=project, capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "1 no-model\n", "")


@pytest.mark.parametrize("home", ["~", "relative"])
def test_the_cache_is_never_in_the_working_directory_by_accident(project, monkeypatch, home):
    monkeypatch.delenv("TREEWRIGHT_CACHE")
    for name in ("XDG_CACHE_HOME", "LOCALAPPDATA"):
        monkeypatch.setenv(name, ".cache")
    monkeypatch.setattr(os.path, "expanduser", lambda _: home)
    monkeypatch.chdir(project)
    before = sorted(project.rglob("*"))
    assert answers(project) == ANSWERS
    assert sorted(project.rglob("*")) == before


def test_a_project_has_no_setting_for_the_cache(project, kept):
    (project / "treewright.toml").write_text('cache = "here"')
    (project / ".env").write_text("TREEWRIGHT_CACHE=here")
    assert "bad-setting" in [problem.code for problem in treewright.load(project).check()]
    assert files_in(kept)
    assert not (project / "here").exists()


def test_pruning_takes_old_drafts_and_only_our_files(kept, monkeypatch):
    folder = kept / "families"
    folder.mkdir(parents=True)
    for name in ("0" * 16 + ".tmp", "1" * 40, "notes.txt"):
        (folder / name).write_text("old")
        os.utime(folder / name, (0, 0))
    (folder / ("2" * 16 + ".tmp")).write_text("being written")
    cache.DiskCache()._prune()
    assert [path.name[0] for path in files_in(kept)] == ["1", "2", "n"]
    monkeypatch.setattr(cache, "MAX_BYTES", 0)
    cache.DiskCache().put("new", [1])
    assert cache.DiskCache().get("new", [int]) == [1]
    assert [path.name for path in files_in(kept) if path.read_bytes() == b"old"] == ["notes.txt"]


@posix
@pytest.mark.parametrize("main", ["g.mg", "stray.mg"])
def test_includes_of_pipes_devices_and_loops_end(project, main):
    os.mkfifo(project / "pipe.mg")
    (project / "loop.mg").symlink_to("loop.mg")
    for name in "ab":
        (project / name).symlink_to(".")
    names = ["pipe.mg", os.devnull, "loop.mg", f"a/{main}", f"b/{main}"]
    text = "".join(f'include "{name}"\n' for name in names)
    (project / main).write_text(text + ((project / main).read_text() if main == "g.mg" else ""))
    found = [p for p in treewright.load(project).check() if p.severity == "error"]
    assert [(p.span.line, p.message.rpartition(": ")[2]) for p in found] == [
        (1, "this is a pipe or a device, not a file"),
        (2, "this is a pipe or a device, not a file"),
        (3, os.strerror(errno.ELOOP)),
        (4, f"'a/{main}' includes itself"),
        (5, f"'b/{main}' includes itself"),
    ]


def test_a_file_with_two_names_is_included_once(project):
    """As on a disk that ignores letter case."""

    (project / "Parts.inc").hardlink_to(project / "parts.mg")
    (project / "g.mg").write_text("include parts.mg\ninclude Parts.inc\nvalue name value verb")
    codes = [problem.code for problem in treewright.load(project).check()]
    assert codes == ["duplicate-include", "unused-class"]
