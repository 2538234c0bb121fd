"""The frame of a parse as JSON."""

from typing import Any

from parser_core.features.values import FRAME_TYPE, Atoms, Structure, Value, Variable
from parser_core.grammar import FrameSemantics
from parser_core.walks import Descent, descend, each_of


def frame_json(frame: FrameSemantics) -> dict[str, Any]:
    """A frame is spelt where it is first met; anywhere else it is a `ref` to its `id`."""
    inside = [each.value for top in frame.frames for each in top.walk()]
    spelt = {
        each.label
        for each in (*frame.frames, *inside)
        if isinstance(each, Structure) and each.label and each.features
    }

    def json(value: Value) -> Descent[Any]:
        if isinstance(value, Variable):
            return {"ref" if value.name in spelt else "variable": value.name}
        if isinstance(value, Atoms) and value.negated:
            return {"id": value.label, "except": [*value.members]}
        if isinstance(value, Atoms):
            is_atom = len(value.members) == 1
            return value.members[0] if is_atom else {"id": value.label, "choice": [*value.members]}
        if not value.features and value.label in spelt:
            return {"ref": value.label}
        attributes = {each.name: each.value for each in value.features}
        types = attributes.pop(FRAME_TYPE, None)
        values = yield each_of(map(json, attributes.values()))
        return {
            "id": value.label,
            "types": list(types.members) if isinstance(types, Atoms) else [],
            "attributes": dict(zip(attributes, values, strict=True)),
        }

    return {
        "frames": descend(each_of(map(json, frame.frames))),
        "relations": [
            {"name": each.name, "arguments": descend(each_of(map(json, each.arguments)))}
            for each in frame.relations
        ],
    }
