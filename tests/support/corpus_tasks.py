"""Tasks for the runner, which worker processes must be able to import."""

import os
import time

from parser_core.problems import Span, TreewrightError


def count(snapshot, sentence):
    return snapshot.parse(sentence).count


def obey(snapshot, item, label="done"):
    """Does what the item says, and tells which process did it."""
    match item:
        case ["sleep", seconds]:
            time.sleep(seconds)
        case ["spin"]:
            while True:
                pass
        case ["die"]:
            os._exit(9)
        case ["exhaust"]:
            raise MemoryError
        case ["divide"]:
            return 1 / 0
        case ["refuse"]:
            raise TreewrightError("refused", Span.start_of("file"), "code")
    return label, item, os.getpid()
