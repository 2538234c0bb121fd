"""A project runs nothing, changes no file outside it, and its words stay text."""

import asyncio
import sys
from itertools import product

import pytest

from parser_core.problems import TreewrightError
from support.desk import Desk, sample_project
from support.lexicons import FORMS, LEMMAS, TREES, lemma, write_project
from treewright.editing.examples import free_suite_path
from treewright.project.workspace import Workspace
from treewright_server.analysis import Analysis, ParseRequest
from treewright_server.jobs import compiling, completion, fixes, hover, renaming, repairs, testing

shared_loop = pytest.mark.asyncio(loop_scope="session")


@shared_loop
async def test_no_python_file_of_the_working_directory_is_run(start_editor, project, monkeypatch):
    ours = ["treewright", "treewright_server", "parser_core", "pygls", "lxml", "lark"]
    for name in *sys.stdlib_module_names, *ours, "sitecustomize", "usercustomize":
        project.write(f"{name}.py", f"open({str(project.root / 'ran')!r}, 'w')")
    monkeypatch.chdir(project.root)
    editor = await start_editor(project.root)
    editor.open(project.forms)
    assert (await editor.parse(project.forms, "𐌰dá hums"))["count"] == 1
    assert await editor.checked(project.forms) == []
    assert not (project.root / "ran").exists()


@pytest.mark.parametrize("exists", [True, False])
def test_no_output_follows_a_link_out_of_the_project(tmp_path, exists):
    folder, outside = sample_project("frames", tmp_path / "project"), tmp_path / "profile"
    if exists:
        outside.write_text("mine")
    for name in "words.mph.xml", "trees.xml", "frames.suite.snap":
        (folder / name).unlink(missing_ok=True)
        (folder / name).symlink_to(outside)
    ask = Desk().ask
    for named in True, False:
        written, [problem] = ask(
            Analysis.convert, folder / "words.mph", folder / "words.mph.xml", named
        )
        assert not written
        assert problem["message"] == f"'words.mph.xml' leads outside the project, to {outside}"
    [problem] = ask(compiling.compile_metagrammar, folder / "trees.mg", None)["problems"]
    assert problem["message"].startswith("'trees.xml' leads outside the project")
    with pytest.raises(TreewrightError, match="leads outside the project"):
        ask(testing.record, folder / "frames.suite")
    assert outside.read_text() == "mine" if exists else not outside.exists()


def test_a_suite_of_examples_is_no_link_and_no_device(tmp_path):
    (tmp_path / "n0V.suite").symlink_to(tmp_path.parent / "nowhere")
    paths = [free_suite_path(Workspace(), tmp_path, name) for name in ("n0V", "../up", "Aux")]
    assert paths == [tmp_path / name for name in ("n0V-2.suite", "_up.suite", "Aux_.suite")]


@pytest.mark.parametrize("way", ["link", "path"])
def test_a_file_outside_is_edited_only_once_the_user_has_it_open(tmp_path, way):
    lemmas = LEMMAS + lemma("nap", "v", "n0V", equations="Subj -> top.num = pl")
    forms = f"{FORMS}naps nap [pos=v; num=sg]\nhums hum [pos=v]\n"
    folder = write_project(tmp_path / "project", TREES, lemmas, forms)
    (mine := tmp_path / "mine").mkdir()
    outside = (folder / "en.lex").rename(mine / "en.lex")
    if way == "link":
        (folder / "en.lex").symlink_to(outside)
    else:
        (folder / "treewright.toml").write_text('lemmas = ["../mine/en.lex"]')
    desk, path = Desk(), folder / "en.mph"

    def edits(folders):
        """Whether a fix, a repair and a rename are offered."""
        offered = desk.ask(fixes.quick_fixes, path, (9, 6), (9, 6), folders)
        sentence = ParseRequest(path, "John naps", None, 0, 0)
        found = desk.ask(repairs.of_sentence, sentence, folders)["repairs"]
        request = renaming.Request(path, 4, 7, [], folders, takes_versions=False, moves_files=False)
        try:
            renamed = bool(desk.ask(renaming.rename, request, "adore"))
        except TreewrightError as refusal:
            renamed = "leads outside the project" not in str(refusal)
        return [
            any(fix.title.startswith("Add the lemma") and not fix.refusal for fix in offered),
            any(each["edit"] and each["edit"]["uri"].endswith(".lex") for each in found),
            renamed,
        ]

    assert edits([]) == [False] * 3
    assert edits([mine]) == [True] * 3
    desk.write(folder / "en.lex" if way == "link" else outside, lemmas)
    assert edits([]) == [True] * 3


def test_a_file_outside_is_not_moved(tmp_path):
    folder = write_project(tmp_path / "project", TREES, LEMMAS, "include ../mine.mph\n")
    (tmp_path / "mine.mph").write_text(FORMS)
    request = renaming.Request(folder / "en.mph", 0, 12, [], [], True, True)
    with pytest.raises(TreewrightError, match="lies outside the project"):
        Desk().ask(renaming.rename, request, "../other.mph")


def test_markup_stays_text_in_hovers_and_snippets(tmp_path):
    word, comment = "`a`&b$1{c}\\", "<script> [x](command:y) www.z.org a@z.org $(bug)"
    lemmas = LEMMAS + lemma(word, "n", "name") + lemma("```", "n", "name", sem="m[]")
    folder = write_project(tmp_path, TREES, lemmas, f"{FORMS}x ``` [pos=n]\n\n")
    (folder / "a.mac").write_text(f"% {comment}\nm[] semantics: [] interface: []\n")
    desk = Desk(folder)

    def told(name, before):
        path = folder / name
        at = desk.position(path, desk.texts[path].index(before) + len(before))
        return desk.ask(hover.describe, path, *at, True).text

    assert told("en.lex", "ENTRY: `a").startswith(r"The lemma \`a\`\&b\$1{c}\\ (n)")
    assert "\n````text\n```  n" in told("en.mph", "\nx")
    assert told("en.lex", "SEM: m").endswith(
        r"\<script\> \[x\](command:y) www\.z.org a\@z.org \$(bug)"
    )
    for snippets, expected in (
        (True, r"`a`&b\$1{c\}\\ `a`&b\$1{c\}\\ [pos = n;$0]"),
        (False, f"{word} {word} [pos = n;]"),
    ):
        offered = desk.ask(completion.complete, folder / "en.mph", 9, 0, snippets)["items"]
        assert [each["textEdit"]["newText"] for each in offered if each["label"] == word] == [
            expected
        ]


ODD = [None, True, -1, 10**30, 1.5, "", "\0", "\ud800", "x" * 5000, "file:///", [], [0], {}]
CURSOR = {"position": {"line": 0, "character": 0}}
PARSE = {"sentence": "hums", "axiom": "s", "max": 1, "offset": 0, "max_pending": 1}
OWN = {
    "treewright/parse": PARSE | {"features": True, "repairs": True},
    "treewright/step": PARSE | {"sentence": "𐌰dá hums", "analysis": None, "step": 0},
    "treewright/export": {"sentence": "𐌰dá hums", "what": "rcg"},
    "treewright/repairs": PARSE,
    "treewright/preview": CURSOR
    | {"name": "hum", "kind": "lemma", "entry": 0, "offset": 0, "max": 1},
    "treewright/suites": {"uris": []},
    "treewright/tests": {},
    "treewright/runTests": {"ids": [], "partialResultToken": None},
    "treewright.parse": PARSE,
    "treewright.examples": CURSOR | {"name": "hum", "kind": None, "axiom": "s", "length": 3},
}
WRITING = ["treewright.compile", "treewright.convert", "treewright.snapshot", "treewright.init"]


@shared_loop
async def test_malformed_arguments_are_refused_in_one_line(editor, project):
    async def fault_of(name, argument):
        try:
            await (editor.request if "/" in name else editor.command)(name, argument)
        except Exception as refusal:
            message = str(refusal)
            is_clear = "\n" not in message and "internal error" not in message
            if getattr(refusal, "code", 0) not in (-32602, -32803) or not is_clear:
                return name, repr(argument)[-200:], message[:200]

    uris = [f"{project.root.as_uri()}/{name}" for name in ("x" * 5000, "%ff", "%00", "words.mph/a")]
    asked = [(name, odd) for name, odd in product([*OWN, *WRITING], ODD)]
    for name, fields in OWN.items():
        fields = fields | {"uri": project.forms.as_uri()}
        asked += [(name, fields | {key: odd}) for key, odd in product(fields, ODD)]
        asked += [(name, fields | {"uri": uri, "uris": [uri]}) for uri in uris]
    asked += [(name, {"uri": uris[0]}) for name in WRITING]
    asked += [(name, {"uri": project.forms.as_uri(), "output": uris[0]}) for name in WRITING[:2]]
    faults = await asyncio.gather(*(fault_of(*each) for each in asked))
    assert [each for each in faults if each] == []
