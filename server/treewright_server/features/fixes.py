"""Code actions: the quick fixes, and whatever other features offer.

Finding the problems at a place can mean loading a whole compiled grammar, so it has its own worker.
"""

import asyncio
import logging
from functools import cache
from pathlib import Path

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.protocol import default_converter

from treewright_server.abilities import ability
from treewright_server.analysis import Encoded, encoded
from treewright_server.jobs import fixes
from treewright_server.services import ActionSource, Services, answer
from treewright_server.translation import Json

_QUICK_FIX = types.CodeActionKind.QuickFix.value
_converter = cache(default_converter)
_log = logging.getLogger(__name__)


def register(services: Services) -> None:
    worker = services.worker("fixing", patience=10, most_patience=120)

    def is_able(capability: str) -> bool:
        return bool(ability(services.server, capability))

    async def quick_fixes(path: Path, params: types.CodeActionParams) -> list[Json]:
        ends = [(each.line, each.character) for each in (params.range.start, params.range.end)]
        in_use = services.checking.paths_and_folders()
        offered = await answer(worker.run(fixes.quick_fixes, path, ends[0], ends[1], in_use))
        shows_refusals = is_able("text_document.code_action.disabled_support")
        return [action(e, params.context) for e in offered if shows_refusals or not e.refusal]

    def action(fix: fixes.Offered, context: types.CodeActionContext) -> Json:
        json: Json = {"title": fix.title, "kind": _QUICK_FIX}
        if fix.refusal:
            json["disabled"] = {"reason": fix.refusal}
        elif is_able("workspace.workspace_edit.document_changes"):
            changes = [
                {"textDocument": {"uri": uri, "version": version}, "edits": edits}
                for uri, version, edits in fix.edits
            ]
            json["edit"] = {"documentChanges": changes}
        else:
            json["edit"] = {"changes": {uri: edits for uri, _, edits in fix.edits}}
        sent = map(_converter().unstructure, context.diagnostics)
        if mended := [d for d in sent if (d.get("code"), d["range"]) == (fix.code, fix.range)]:
            json["diagnostics"] = mended
        if fix.is_sure and is_able("text_document.code_action.is_preferred_support"):
            json["isPreferred"] = True
        return json

    async def code_actions(params: types.CodeActionParams) -> Encoded | None:
        path = services.documents.path(params.text_document.uri)
        if path is None:
            return None
        # A client that takes only commands has no way to apply an edit.
        takes_edits = is_able("text_document.code_action.code_action_literal_support")
        only = [getattr(kind, "value", kind) for kind in params.context.only or [""]]
        sources = [quick_fixes] if takes_edits and _is_wanted(_QUICK_FIX, only) else []
        found = await asyncio.gather(
            *(_or_none(source, path, params) for source in (*sources, *services.action_sources))
        )
        actions = (each for group in found for each in group)
        wanted = [each for each in actions if _is_wanted(each.get("kind", ""), only)]
        return encoded([each for each in wanted if takes_edits or "edit" not in each])

    options = types.CodeActionOptions(code_action_kinds=[types.CodeActionKind.QuickFix])
    services.handle(types.TEXT_DOCUMENT_CODE_ACTION, code_actions, options)


def _is_wanted(kind: str, only: list[str]) -> bool:
    return any(not each or f"{kind}.".startswith(f"{each}.") for each in only)


async def _or_none(source: ActionSource, path: Path, params: types.CodeActionParams) -> list[Json]:
    """One source that fails does not cost the actions of the others."""
    try:
        return await source(path, params)
    except JsonRpcException as error:
        _log.warning("code actions: %s", error)
        return []
