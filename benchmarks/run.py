"""Prints every figure beside its target and its peer's. Fails if one is wrong or missed."""

import argparse
import importlib
import subprocess
import sys

from figures import heading
from measuring import GRAMMARS

TOPICS = (
    "parsing",
    "serving",
    "peers",
    "lengths",
    "corpora",
    "compiling",
    "lexicons",
    "editing",
    "ranges",
    "scope",
    "factorised",
    "furcation",
)
"""Each is a module here, with a function `figures`."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("topics", nargs="*", metavar="TOPIC", help=f"of {', '.join(TOPICS)}")
    topics = parser.parse_args().topics or TOPICS
    if unknown := [topic for topic in topics if topic not in TOPICS]:
        parser.error(f"there is no topic '{unknown[0]}'")
    if not GRAMMARS.is_dir():
        sys.exit("the reference grammars are not at ../shared/grammars")
    if len(topics) > 1:
        # A process each, as a child inherits its parent's peak of memory.
        failed = [t for t in topics if subprocess.run([sys.executable, __file__, t]).returncode]
        sys.exit(f"wrong or missed in: {', '.join(failed)}" if failed else 0)
    print(heading(topics[0]), flush=True)
    holds = True
    for figure in importlib.import_module(topics[0]).figures():
        print(figure.line(), flush=True)
        holds &= figure.holds
    print()
    sys.exit(not holds)


if __name__ == "__main__":
    main()
