"""The requests of a test explorer, and the command `treewright.snapshot`."""

from pathlib import Path

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from treewright_server.analysis import Encoded, Step, encoded
from treewright_server.arguments import fields_of, path_field, strings_field
from treewright_server.documents import is_untitled
from treewright_server.jobs import testing
from treewright_server.services import Services, answer
from treewright_server.translation import Json


def register(services: Services) -> None:
    worker = services.worker("testing", patience=1)

    def suite_of(argument: object) -> Path:
        fields = fields_of(argument, "'uri'")
        uri = fields.get("uri")
        draft = services.documents.open_path(uri) if isinstance(uri, str) else None
        return draft if draft and not is_untitled(draft) else path_field(fields, "uri")

    async def suites(argument: object) -> Encoded:
        uris = strings_field(fields_of(argument, "'uris'"), "uris")
        paths = [path_field({"uris": uri}, "uris") for uri in uris]
        return encoded(await answer(services.navigation.run(testing.suites, paths)))

    async def tests(argument: object) -> Encoded:
        return await answer(services.navigation.run(testing.tests, suite_of(argument)))

    async def run_tests(argument: object) -> Encoded:
        path, fields = suite_of(argument), fields_of(argument, "")
        ids = None if fields.get("ids") is None else frozenset(strings_field(fields, "ids"))
        token = fields.get("partialResultToken")
        if not isinstance(token, str | int | None):
            raise JsonRpcInvalidParams("'partialResultToken' must be a string or a number")
        results: list[object] = []
        is_wanted = True

        def on_step(step: Step) -> None:
            if token is None:
                results.append(step.result)
            elif is_wanted:
                partial = types.ProgressParams(token, [step.result])
                services.server.protocol.notify(types.PROGRESS, partial)

        try:
            await answer(worker.run(testing.run, path, ids, on_step=on_step))
        finally:
            is_wanted = False  # A cancelled job goes on for a moment.
        return encoded(results)

    async def snapshot(argument: object) -> Json:
        path, progress = suite_of(argument), services.progress("Updating the snapshot")
        job = services.run_and_close(services.passing_worker("recording"), testing.record, path)
        return await answer(progress.during(job))

    services.handle("treewright/suites", suites)
    services.handle("treewright/tests", tests)
    services.handle("treewright/runTests", run_tests)
    services.command("treewright.snapshot", snapshot)
