"""The handlers of the protocol's messages. All that may take time is handed to a worker."""

import asyncio
import logging
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO, cast

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams
from pygls.lsp.server import LanguageServer

from treewright.project.roles import has_xml_suffix
from treewright.version import __version__
from treewright_server.analysis import Analysis, Encoded, xml_path
from treewright_server.arguments import parse_request, source_and_output
from treewright_server.checking import Checking
from treewright_server.documents import Document, Documents, path_of
from treewright_server.edits import Edit
from treewright_server.features import register_features
from treewright_server.parsing import Parsing
from treewright_server.progress import Progress
from treewright_server.protocol import PARSE_REQUEST, Protocol
from treewright_server.publisher import Publisher
from treewright_server.services import Services, answer, progress_token
from treewright_server.translation import Json
from treewright_server.worker import Worker


def serve(source: BinaryIO, output: BinaryIO) -> int:
    """Serve one client, and return the exit status."""
    log = logging.StreamHandler()
    log.addFilter(_is_news)
    logging.basicConfig(level=logging.WARNING, format="%(levelname)s: %(message)s", handlers=[log])
    server = LanguageServer("treewright", __version__, protocol_cls=Protocol)
    handlers = Handlers(server)
    try:
        server.start_io(source, output)
    finally:
        handlers.close_workers()
    return 0 if handlers.shut_down else 1


def _is_news(record: logging.LogRecord) -> bool:
    """pygls logs a traceback for each refused request, and a warning for each late cancel."""
    if record.exc_info and isinstance(record.exc_info[1], JsonRpcException):
        return False
    return not str(record.msg).startswith(("Cancel notification", "Unable to deserialize"))


class Handlers:
    def __init__(self, server: LanguageServer) -> None:
        self.shut_down = False
        self._server = server
        self._documents = Documents()
        self._publisher = publisher = Publisher(
            self._documents, cast(Protocol, server.protocol).publish
        )
        self._parsing = Parsing(self._documents, publisher)
        self._checking = Checking(
            self._documents, publisher, partial(self._tell, None), partial(Progress, server)
        )
        navigation = Worker("navigation", self._documents, patience=10, most_patience=120)
        workers = [*self._checking.workers, self._parsing.worker, navigation]
        self._services = services = Services(
            server, self._documents, publisher, self._checking, self._parsing, navigation, workers
        )

        features: dict[str, Callable[..., Any]] = {
            types.INITIALIZE: self._initialize,
            types.INITIALIZED: self._look_again,
            types.SHUTDOWN: self._shutdown,
            types.TEXT_DOCUMENT_DID_OPEN: self._did_open,
            types.TEXT_DOCUMENT_DID_CHANGE: self._did_change,
            types.TEXT_DOCUMENT_DID_CLOSE: self._did_close,
            types.TEXT_DOCUMENT_DID_SAVE: lambda _: self._checking.saved(),
            types.WORKSPACE_DID_CHANGE_WATCHED_FILES: self._look_again,
            types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS: self._did_change_folders,
            types.WORKSPACE_EXECUTE_COMMAND: self._execute_command,
            PARSE_REQUEST: self._parse_and_draw,
        }
        for method, handler in features.items():
            services.handle(method, handler)
        services.command("treewright.parse", self._parse)
        services.command("treewright.convert", self._convert)
        register_features(services)

    def close_workers(self) -> None:
        for worker in self._services.workers:
            worker.close()

    def _initialize(self, params: types.InitializeParams) -> None:
        encoding = self._server.workspace.position_encoding or self._documents.encoding
        self._documents.encoding = types.PositionEncodingKind(encoding).value
        folders = [folder.uri for folder in params.workspace_folders or ()]
        self._checking.folders = _paths(folders or [self._server.workspace.root_uri or ""])

    def _shutdown(self, _: None) -> None:
        self.shut_down = True
        self._checking.stop()
        self._parsing.stop()
        self.close_workers()

    def _look_again(self, _: object) -> None:
        self._checking.look_again()

    def _did_change_folders(self, params: types.DidChangeWorkspaceFoldersParams) -> None:
        self._checking.folders -= _paths(folder.uri for folder in params.event.removed)
        self._checking.folders |= _paths(folder.uri for folder in params.event.added)
        self._checking.look_again()

    def _did_open(self, params: types.DidOpenTextDocumentParams) -> None:
        item = params.text_document
        if path := self._documents.path(item.uri):
            self._documents.open[path] = Document(item.uri, item.version, item.text)
            self._changed(path)

    def _did_change(self, params: types.DidChangeTextDocumentParams) -> None:
        documents = self._documents
        path = documents.open_path(params.text_document.uri)
        if path is None:
            return
        for change in params.content_changes:
            if isinstance(change, types.TextDocumentContentChangePartial):
                start, end = ((p.line, p.character) for p in (change.range.start, change.range.end))
                documents.replace(path, start, end, change.text)
                edit = Edit.replacing(start, end, change.text, documents.encoding)
            else:
                edit = Edit.between(documents.open[path].text, change.text)
                documents.open[path] = documents.open[path]._replace(text=change.text)
            self._publisher.follow(path, edit)
        documents.open[path] = documents.open[path]._replace(version=params.text_document.version)
        self._changed(path)

    def _did_close(self, params: types.DidCloseTextDocumentParams) -> None:
        if path := self._documents.open_path(params.text_document.uri):
            del self._documents.open[path]
            self._changed(path)

    def _changed(self, path: Path) -> None:
        self._checking.changed(path)
        self._tell(path)

    def _tell(self, path: Path | None) -> None:
        self._parsing.changed()
        for listener in self._services.listeners:
            try:
                listener(path)
            except Exception:  # Neither the other features nor the checks may end with it.
                logging.exception("a feature failed to follow a change")

    async def _execute_command(self, params: types.ExecuteCommandParams) -> object:
        if params.command not in self._services.commands:
            raise JsonRpcInvalidParams(f"there is no command {params.command!r}")
        arguments = params.arguments or ()
        progress_token.set(params.work_done_token)
        return await self._services.commands[params.command](
            arguments[0] if len(arguments) == 1 else None
        )

    async def _parse(self, argument: object, drawn: bool = False) -> Encoded:
        request = parse_request(argument)
        self._checking.parsed_with(request.path)
        return await answer(self._parsing.parse(request, drawn))

    async def _parse_and_draw(self, argument: object) -> Encoded:
        return await self._parse(argument, drawn=True)

    async def _convert(self, argument: object) -> Json:
        source, named = source_and_output(argument)
        # XML gets no default, and is refused: `en.lex.xml` must not replace the `en.lex` it is of.
        output = named or (source if has_xml_suffix(source) else xml_path(source))
        services = self._services
        worker = services.passing_worker("converting")
        job = services.run_and_close(worker, Analysis.convert, source, output, named is not None)
        # Once started it is left to finish its file.
        written, problems = await answer(asyncio.shield(job))
        return {"output": output.as_uri() if written else None, "problems": problems}


def _paths(uris: Iterable[str]) -> set[Path]:
    return set(filter(None, map(path_of, uris)))
