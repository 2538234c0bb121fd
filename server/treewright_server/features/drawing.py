"""The requests of a panel, besides `treewright/parse`."""

from pygls.exceptions import JsonRpcInvalidParams

from treewright_server.analysis import Encoded
from treewright_server.arguments import (
    count_field,
    fields_of,
    flag_field,
    optional_count_field,
    parse_request,
    path_field,
    position_field,
    string_field,
)
from treewright_server.jobs import drawing
from treewright_server.services import Services, answer

_PAGE = 6
_KINDS = ("class", "lemma", "form")


def register(services: Services) -> None:
    worker = services.worker("previewing", patience=2, most_patience=20)

    async def preview(argument: object) -> Encoded:
        return await answer(worker.run(drawing.preview, _preview_request(argument)))

    async def step(argument: object) -> Encoded:
        request, fields = parse_request(argument), fields_of(argument, "")
        failed = optional_count_field(fields, "analysis")
        index = count_field(fields, "step", 0)
        # That worker has the sentence's forest.
        return await answer(services.parsing.worker.run(drawing.step, request, failed, index))

    async def export(argument: object) -> Encoded:
        request, what = parse_request(argument), fields_of(argument, "").get("what")
        if what not in ("forest", "rcg"):
            raise JsonRpcInvalidParams("'what' must be forest or rcg")
        return await answer(services.parsing.worker.run(drawing.export, request, what))

    services.handle("treewright/export", export)
    services.handle("treewright/preview", preview)
    services.handle("treewright/step", step)


def _preview_request(argument: object) -> drawing.PreviewRequest:
    fields = fields_of(argument, "'uri', and 'position' or 'name'")
    path, position, name = path_field(fields, "uri"), None, ""
    if fields.get("name") is None:
        position = position_field(fields)
    else:
        name = string_field(fields, "name")
    if fields.get("kind") not in (None, *_KINDS):
        raise JsonRpcInvalidParams(f"'kind' must be one of {', '.join(_KINDS)}")
    entry = optional_count_field(fields, "entry")
    most, offset = count_field(fields, "max", _PAGE), count_field(fields, "offset", 0)
    subject = name, fields.get("kind"), entry
    features, unfold = flag_field(fields, "features", True), flag_field(fields, "unfold", False)
    return drawing.PreviewRequest(path, position, subject, most, offset, features, unfold)
