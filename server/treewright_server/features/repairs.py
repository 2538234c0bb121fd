"""Repairs, on request. They can take seconds, so they have a worker of their own."""

from pathlib import Path

from lsprotocol import types

from treewright.suites import is_suite
from treewright_server.analysis import Encoded
from treewright_server.arguments import parse_request
from treewright_server.jobs import repairs
from treewright_server.services import Services, answer
from treewright_server.translation import Json


def register(services: Services) -> None:
    worker = services.worker("repairing", patience=2, most_patience=20)
    in_use = services.checking.paths_and_folders

    async def of_sentence(argument: object) -> Encoded:
        return await answer(worker.run(repairs.of_sentence, parse_request(argument), in_use()))

    async def of_suite_line(path: Path, params: types.CodeActionParams) -> list[Json]:
        # Editors also ask at every move of the cursor.
        unasked = params.context.trigger_kind == types.CodeActionTriggerKind.Automatic
        if unasked or not is_suite(path):
            return []
        return await answer(
            worker.run(repairs.of_suite_line, path, params.range.start.line, in_use())
        )

    services.handle("treewright/repairs", of_sentence)
    services.action_sources.append(of_suite_line)
