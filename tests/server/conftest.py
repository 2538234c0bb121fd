"""Real server processes, shared between the tests, and an editor that drives them."""

import asyncio
import contextlib
import os
import re
import sys
from pathlib import Path

import pytest
import pytest_asyncio
from lsprotocol import types
from pygls.protocol import default_converter
from pygls.uris import to_fs_path
from pytest_lsp import LanguageClient, client_capabilities

from support.trees import grammar_xml

CLIENTS = {"utf-16": "visual-studio-code", "utf-8": "neovim", "utf-32": "emacs"}
UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
DEADLINE = 60

TREES = """
    intransitive: (s np!@subj[top=[num=?N, case=nom]] (vp v<>[num=?N]))
    name: (np[num=?N, case=?C] n<>[num=?N, case=?C])
    and: (np np* c<> np!)
"""
LEMMAS = "".join(
    f"*ENTRY: {lemma}\n*CAT: {cat}\n*SEM:\n*ACC: 1\n*FAM: {family}\n"
    "*FILTERS: []\n*EX: {}\n*EQUATIONS:\n*COANCHORS:\n\n"
    for lemma, cat, family in [
        ("𐌰da", "n", "name"),
        ("hum", "v", "intransitive"),
        ("and", "c", "and"),
    ]
)
FORMS = """\
𐌰dá 𐌰da [pos = n; num = sg;]
𐌰dám 𐌰da [pos = n; num = sg; case = acc;]
hums hum [pos = v; num = sg;]
hüm hum [pos = v; num = pl;]
and and [pos = c;]
"""


class Editor:
    """Holds its own copy of each text, and counts code units by its own means."""

    def __init__(self, encoding):
        self.encoding = encoding
        self.client = LanguageClient(converter_factory=default_converter)
        self.texts = {}
        self.versions = {}
        self.published = {}
        self.progress = {}
        self.messages = []
        self._news = asyncio.Event()

        @self.client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        def receive(params):
            self.published[params.uri] = params
            self._news.set()

        @self.client.feature(types.WINDOW_WORK_DONE_PROGRESS_CREATE)
        def create(params):
            self.progress[params.token] = []

        @self.client.feature(types.WINDOW_SHOW_MESSAGE)
        def show(params):
            self.messages.append(params.message)

        @self.client.feature(types.PROGRESS)
        def advance(params):
            self.progress.setdefault(params.token, []).append(params.value)
            self._news.set()

    async def start(self, cache, folder=None):
        program = Path(sys.executable).with_name("treewright-server")
        environment = os.environ | {"TREEWRIGHT_CACHE": str(cache)}
        await self.client.start_io(str(program), "--stdio", env=environment)
        capabilities = client_capabilities(CLIENTS[self.encoding])
        folders = [types.WorkspaceFolder(folder.as_uri(), "folder")] if folder else None
        params = types.InitializeParams(capabilities, workspace_folders=folders)
        result = await self.client.initialize_session(params)
        assert result.capabilities.position_encoding == self.encoding
        self.process = self.client._server

    async def stop(self):
        if self.process.returncode is None:
            await asyncio.wait_for(self.client.shutdown_session(), DEADLINE)
        await self.client.stop()

    def open(self, file, text=None):
        text = file.read_bytes().decode() if text is None else text
        uri = uri_of(file)
        self.texts[uri], self.versions[uri] = text, self.versions.get(uri, 0) + 1
        item = types.TextDocumentItem(uri, "treewright", self.versions[uri], text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def close(self, file):
        del self.texts[uri_of(file)]
        document = types.TextDocumentIdentifier(uri_of(file))
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(document))

    def replace(self, file, old, new):
        """Send an incremental edit of the first `old`."""
        start = self.texts[uri_of(file)].index(old)
        self.edit(file, start, start + len(old), new)

    def edit(self, file, start, end, new):
        uri = uri_of(file)
        text = self.texts[uri]
        edited = types.Range(self.position_at(text, start), self.position_at(text, end))
        self.texts[uri] = text[:start] + new + text[end:]
        self.versions[uri] += 1
        self.client.text_document_did_change(
            types.DidChangeTextDocumentParams(
                types.VersionedTextDocumentIdentifier(version=self.versions[uri], uri=uri),
                [types.TextDocumentContentChangePartial(edited, new)],
            )
        )

    def position_at(self, text, offset):
        lines = re.split(r"\r\n|\r|\n", text[:offset])
        codec, width = UNITS[self.encoding]
        return types.Position(len(lines) - 1, len(lines[-1].encode(codec)) // width)

    def _text(self, uri):
        if uri in self.texts:
            return self.texts[uri]
        return self.path(uri).read_bytes().decode("utf-8-sig")

    @staticmethod
    def path(uri):
        return Path(to_fs_path(uri))

    def marked(self, file, place):
        """The first line of a range, with the range between ⟦ and ⟧."""
        codec, width = UNITS[self.encoding]
        line = re.split(r"\r\n|\r|\n", self._text(uri_of(file)))[place.start.line].encode(codec)
        start = place.start.character * width
        end = place.end.character * width if place.end.line == place.start.line else len(line)
        assert start <= end <= len(line)
        before, inside, after = (
            p.decode(codec) for p in (line[:start], line[start:end], line[end:])
        )
        return f"{before}⟦{inside}⟧{after}"

    def diagnostics(self, file, code=None):
        params = self.published.get(uri_of(file))
        return [d for d in (params.diagnostics if params else ()) if code in (None, d.code)]

    async def until(self, condition):
        """Wait for diagnostics that meet the condition, and return its value."""
        async with asyncio.timeout(DEADLINE):
            while not (value := condition()):
                self._news.clear()
                await self._news.wait()
        return value

    async def shows(self, file, code=None):
        return await self.until(lambda: self.diagnostics(file, code))

    async def clears(self, file, code=None):
        await self.until(lambda: not self.diagnostics(file, code))

    async def checked(self, file):
        """The diagnostics of an open document, once they are for its last version."""
        uri = uri_of(file)
        await self.until(
            lambda: uri in self.published and self.published[uri].version == self.versions[uri]
        )
        return self.diagnostics(file)

    async def request(self, method, params, msg_id=None):
        sent = self.client.protocol.send_request_async(method, params, msg_id)
        return await asyncio.wait_for(sent, DEADLINE)

    async def command(self, name, *arguments, msg_id=None):
        params = types.ExecuteCommandParams(name, list(arguments))
        return await self.request(types.WORKSPACE_EXECUTE_COMMAND, params, msg_id)

    async def parse(self, file, sentence, **more):
        argument = {"uri": uri_of(file), "sentence": sentence, **more}
        return await self.command("treewright.parse", argument)

    async def outline(self, file):
        params = types.DocumentSymbolParams(types.TextDocumentIdentifier(uri_of(file)))
        return await self.request(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, params)

    def position(self, file, cursor):
        """`cursor` is a piece of the text, with ‸ for the cursor."""
        text = self._text(uri_of(file))
        return self.position_at(text, text.index(cursor.replace("‸", "")) + cursor.index("‸"))

    async def definition(self, file, cursor):
        position = self.position(file, cursor)
        params = types.DefinitionParams(types.TextDocumentIdentifier(uri_of(file)), position)
        return await self.request(types.TEXT_DOCUMENT_DEFINITION, params) or []

    async def helped(self, file, cursor, kind):
        """The answer to a `completion` or a `hover`, as text to search."""
        position = self.position(file, cursor)
        params = {"completion": types.CompletionParams, "hover": types.HoverParams}[kind]
        document = types.TextDocumentIdentifier(uri_of(file))
        return str(await self.request(f"textDocument/{kind}", params(document, position)))

    def workers(self):
        """The process ids of the server's workers, by name."""
        if not Path("/proc/self/stat").exists():
            pytest.skip("processes are looked up in /proc")
        found = {}
        for children in Path(f"/proc/{self.process.pid}/task").glob("*/children"):
            for pid in children.read_text().split():
                with contextlib.suppress(OSError, IndexError):
                    found[Path(f"/proc/{pid}/cmdline").read_text().split("\0")[-2]] = int(pid)
        return found


def uri_of(file):
    return file if isinstance(file, str) else file.as_uri()


class Project:
    def __init__(self, root):
        root.mkdir(parents=True)
        self.root = root
        self.grammar = self.write("grammar.xml", grammar_xml(TREES))
        self.lemmas = self.write("words.lex", LEMMAS)
        self.forms = self.write("words.mph", FORMS)

    def write(self, name, text):
        path = self.root / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(text.encode())
        return path

    def rewrite(self, path, old, new):
        text = path.read_bytes().decode()
        assert old in text
        self.write(path, text.replace(old, new, 1))


@pytest.fixture
def make_project(tmp_path):
    return lambda name: Project(tmp_path / name)


@pytest.fixture
def project(make_project):
    return make_project("project")


@pytest_asyncio.fixture(scope="session", loop_scope="session")
async def running(tmp_path_factory):
    """Gives the one server of an encoding."""
    editors = {}

    async def editor_for(encoding):
        if encoding not in editors:
            editors[encoding] = Editor(encoding)
            await editors[encoding].start(tmp_path_factory.mktemp("cache"))
        return editors[encoding]

    yield editor_for
    for editor in editors.values():
        await editor.stop()


@contextlib.contextmanager
def _tidied(editor):
    yield editor
    for uri in list(editor.texts):
        editor.close(uri)


@pytest_asyncio.fixture(loop_scope="session")
async def editor(running):
    with _tidied(await running("utf-16")) as editor:
        yield editor


@pytest_asyncio.fixture(params=CLIENTS, loop_scope="session")
async def each_editor(running, request):
    """An editor for each position encoding."""
    with _tidied(await running(request.param)) as editor:
        yield editor


@pytest_asyncio.fixture(loop_scope="session")
async def start_editor(tmp_path):
    """For the tests that need a server of their own."""
    editors = []

    async def start(folder=None):
        editors.append(Editor("utf-16"))
        await editors[-1].start(tmp_path / "cache", folder)
        return editors[-1]

    yield start
    for editor in editors:
        await editor.stop()
