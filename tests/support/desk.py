"""The server's jobs in this process, with the open documents that an editor would send."""

import json
import re
import shutil
from pathlib import Path

from support.lexicons import FORMS, LEMMAS, TREES, write_project
from support.savings import EXAMPLES, texts_of
from treewright_server.analysis import Analysis, Encoded
from treewright_server.documents import Document, Revision, path_of
from treewright_server.jobs import renaming

LINE_END = re.compile(r"\r\n|\r|\n")
_SUITE = "% sentences\n@axiom s\nJohn loves Mary => 1\n* John love Mary\nshe gives up\n"
_MACROS = "rel[theta = ?T]\n  semantics: [?L:?T(?E)]\n  interface: [theta = ?T, e = ?E]\n"
_WRITTEN = {
    "xml": {"a.suite": _SUITE, "a.mac": _MACROS},
    "rcg": {
        "g.rcg": "#start S\nS(X Y) --> Å(X, Y) % copies\nÅ(é X, é Y) --> Å(X, Y)\n"
        "Å(é, é) --> eps\n",
        "g.suite": "@axiom S\né é é é => 1\n* é\n",
        "treewright.toml": 'grammar = "g.rcg"\naxiom = "S"\n',
    },
    "cfg": {
        "g.cfg": "#start S\nS -> NP VP\nNP -> Zoé | Max\nVP -> dort | voit NP % verbs\n",
        "g.suite": "Zoé voit Max => 1\n* Zoé voit\n",
    },
}
PROJECTS = ["commands", "english", "frames", "french", "german", *_WRITTEN]


def sample_project(name, folder):
    if name not in _WRITTEN:
        return shutil.copytree(EXAMPLES / name, folder)
    folder.mkdir(parents=True)
    if name == "xml":
        lemmas = LEMMAS.replace("*SEM: \n", "*SEM: rel[theta = x]\n", 1).replace(
            "*EQUATIONS: \n*COANCHORS: P", "*EQUATIONS:\nSubj -> top.num = sg\n*COANCHORS: P"
        )
        write_project(folder, TREES, f"include a.mac\n\n{lemmas}", FORMS)
    for file, text in _WRITTEN[name].items():
        (folder / file).write_text(text, encoding="utf-8")
    return folder


class Desk:
    """Its positions count code points."""

    def __init__(self, folder=None):
        self.analysis, self.texts = Analysis("utf-32"), {}
        for path in texts_of(folder) if folder else ():
            self.write(path, path.read_bytes().decode())

    def write(self, path, text):
        document = Document(path.as_uri(), 1, text)
        self.texts[path] = text
        self.analysis.update({path: Revision.of(self.analysis.documents.get(path), document)})

    def ask(self, job, *arguments):
        self.analysis.update({})
        answer = job(self.analysis, *arguments)
        return json.loads(answer.text) if isinstance(answer, Encoded) else answer

    def position(self, path, offset):
        lines = LINE_END.split(self.texts[path][:offset])
        return len(lines) - 1, len(lines[-1])

    def offsets(self, path, place):
        """Of a range, which must lie in the text."""
        text = self.texts[path]
        starts = [0, *(end.end() for end in LINE_END.finditer(text))]
        found = [
            starts[place[side]["line"]] + place[side]["character"] for side in ("start", "end")
        ]
        ends = [
            dict(zip(("line", "character"), self.position(path, at), strict=True)) for at in found
        ]
        assert ends == [place["start"], place["end"]], f"{place} is not in {path.name}"
        assert found[0] <= found[1]
        return found

    def applied(self, path, edits):
        """The text after the edits, which must not overlap."""
        text, pieces, done = self.texts[path], [], 0
        placed = [(self.offsets(path, edit["range"]), edit["newText"]) for edit in edits]
        for (start, end), new in sorted(placed, key=lambda each: each[0]):
            assert done <= start, f"edits overlap in {path.name}"
            pieces += text[done:start], new
            done = end
        return "".join([*pieces, text[done:]])

    def renamed(self, path, at, name):
        """The new text of each file that changes."""
        request = renaming.Request(path, *at, [], [], takes_versions=False, moves_files=False)
        changes = self.ask(renaming.rename, request, name)["changes"]
        return {path_of(uri): self.applied(path_of(uri), edits) for uri, edits in changes.items()}

    def fixed(self, fix):
        return {path_of(uri): self.applied(path_of(uri), edits) for uri, _, edits in fix.edits}

    def diagnostics(self) -> dict[Path, list]:
        groups = self.ask(Analysis.projects, list(self.texts)).values()
        reports = [self.ask(Analysis.check, paths) for paths in groups]
        return {path: found for each in reports for path, found in each.diagnostics.items()}
