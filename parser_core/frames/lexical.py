"""The lexical frames of a lemma entry."""

from collections.abc import Callable, Sequence

from parser_core.lexicon import LemmaEntry, LexicalFrame, Meanings
from parser_core.problems import Problem


class Unsolved(list[LexicalFrame]):
    """The frames of a class that has no solution: none."""

    def __init__(self, causes: Callable[[], Sequence[Problem]]) -> None:
        super().__init__()
        self.causes = causes
        """This may take time."""


def frames_of(lemma: LemmaEntry, meanings: Meanings) -> Sequence[LexicalFrame | None]:
    """One for each reading. None stands for the one reading of an entry that names no frame."""
    frames = meanings.frames.get(lemma.calls[0].name) if lemma.calls else None
    return (None,) if frames is None else frames


def why_no_frame(lemma: LemmaEntry, meanings: Meanings) -> Problem:
    """For an entry that has no reading."""
    call = lemma.calls[0]
    frames = meanings.frames[call.name]
    message = f"no frame of '{call.name}' can be read"
    unread = Problem("no-model", "warning", message, call.name_span)
    return next(iter(frames.causes() if isinstance(frames, Unsolved) else ()), unread)
