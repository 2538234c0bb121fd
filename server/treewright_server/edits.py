"""Moves diagnostics along with an edit, so that they can stay until they are found anew."""

from typing import NamedTuple

from treewright.edits import shared_start
from treewright_server.positions import split_lines, to_units
from treewright_server.translation import Json

Position = tuple[int, int]


class Edit(NamedTuple):
    """In positions of the client."""

    start: Position
    end: Position
    new_end: Position

    @classmethod
    def replacing(cls, start: Position, end: Position, text: str, encoding: str) -> "Edit":
        start, end = sorted((start, end))
        *lines, last = split_lines(text)
        column = to_units(last, len(last), encoding) + (0 if lines else start[1])
        return cls(start, end, (start[0] + len(lines), column))

    @classmethod
    def between(cls, old: str, new: str) -> "Edit":
        """The lines from the first that differs to the last."""
        before, after = split_lines(old), split_lines(new)
        head = shared_start(before, after)
        tail = shared_start(before[head:][::-1], after[head:][::-1])
        return cls((head, 0), (len(before) - tail, 0), (len(after) - tail, 0))

    def moved(self, diagnostic: Json, uri: str, is_in_file: bool) -> Json | None:
        """None if the text that it marks was edited. `uri` is the edited file."""
        if is_in_file:
            if (place := self._range(diagnostic["range"])) is None:
                return None
            diagnostic = diagnostic | {"range": place}
        if related := diagnostic.get("relatedInformation"):
            moved = (self._related(each, uri) for each in related)
            diagnostic = diagnostic | {"relatedInformation": list(filter(None, moved))}
        return diagnostic

    def _related(self, related: Json, uri: str) -> Json | None:
        if related["location"]["uri"] != uri:
            return related
        place = self._range(related["location"]["range"])
        return place and related | {"location": {"uri": uri, "range": place}}

    def _range(self, place: Json) -> Json | None:
        start, end = ((place[side]["line"], place[side]["character"]) for side in ("start", "end"))
        if end <= self.start:
            return place
        if start < self.end:
            return None
        return {"start": self._position(*start), "end": self._position(*end)}

    def _position(self, line: int, character: int) -> Json:
        if line == self.end[0]:
            character += self.new_end[1] - self.end[1]
        return {"line": line + self.new_end[0] - self.end[0], "character": character}
