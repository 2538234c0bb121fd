"""Prints every figure beside its target and its peer's. Fails if one is wrong or missed."""

import argparse
import importlib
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
    failures = 0
    for topic in topics:
        print(heading(topic), flush=True)
        for figure in importlib.import_module(topic).figures():
            print(figure.line(), flush=True)
            failures += not figure.holds
        print()
    sys.exit(f"{failures} wrong or missed" if failures else 0)


if __name__ == "__main__":
    main()
