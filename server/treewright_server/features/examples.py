"""The command `treewright.examples`, and the code action that offers it."""

from pathlib import Path

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from treewright.editing.examples import Topic
from treewright_server.arguments import (
    axiom_field,
    fields_of,
    flag_field,
    optional_count_field,
    path_field,
    position_field,
    string_field,
)
from treewright_server.documents import is_untitled
from treewright_server.jobs import examples as jobs
from treewright_server.services import Services, answer
from treewright_server.translation import Json

_COMMAND = "treewright.examples"


def register(services: Services) -> None:
    worker = services.worker("generating", patience=1)

    async def topic_of(path: Path, fields: Json) -> Topic | None:
        if fields.get("name") is None:
            return await answer(services.navigation.run(jobs.topic, path, position_field(fields)))
        if fields.get("kind") not in (None, "family", "lemma"):
            raise JsonRpcInvalidParams("'kind' must be family or lemma")
        return Topic(string_field(fields, "name"), fields.get("kind"))

    async def examples(argument: object) -> Json | None:
        fields = fields_of(argument, "'uri', and 'position' or 'name'")
        path, show = path_field(fields, "uri"), flag_field(fields, "show", False)
        axiom = axiom_field(fields)
        length = optional_count_field(fields, "length")
        topic = await topic_of(path, fields)
        if topic is None:
            return None
        progress = services.progress(f"Examples of {topic.name}")
        job = worker.run(
            jobs.examples,
            *(path, topic, axiom, length),
            on_step=lambda step: progress.report(step.name, step.done, step.total),
        )
        found = await answer(progress.during(job))
        if show:
            message = types.ShowMessageParams(types.MessageType.Info, _message(found))
            services.server.window_show_message(message)
        return found

    async def offer(path: Path, params: types.CodeActionParams) -> list[Json]:
        # Editors also ask at every move of the cursor, and would show a light bulb on each entry.
        unasked = params.context.trigger_kind == types.CodeActionTriggerKind.Automatic
        if unasked or is_untitled(path):
            return []
        position = params.range.start.line, params.range.start.character
        topic = await answer(services.navigation.run(jobs.topic, path, position))
        if topic is None:
            return []
        title = f"Show examples of the {topic.kind} '{topic.name}'"
        argument = {"uri": params.text_document.uri, **topic._asdict(), "show": True}
        return [{"title": title, "command": _COMMAND, "arguments": [argument]}]

    services.command(_COMMAND, examples)
    services.action_sources.append(offer)


def _message(found: Json) -> str:
    lines = [
        f"{each['tree']}: {each['reason']}"
        if each["sentence"] is None
        else f"{each['sentence']}  ({each['tree']})"
        for each in found["examples"]
    ]
    lines = lines or ["it has no tree"]
    return "\n".join([f"Examples of {found['name']}:", *lines, *found["notes"]])
