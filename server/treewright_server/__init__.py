"""The Treewright language server."""

import argparse
import os
import sys
from typing import BinaryIO

from treewright.version import version_and_form

__all__ = ["main"]


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="treewright-server",
        description="The Treewright language server. An editor starts it, and speaks the Language "
        "Server Protocol with it over standard input and output.",
    )
    parser.add_argument(
        "--stdio", action="store_true", help="use standard input and output (always)"
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {version_and_form()}")
    # Some clients add this of their own accord. The server ends when its input does.
    parser.add_argument("--clientProcessId", help=argparse.SUPPRESS)
    parser.parse_args()
    output = reserve_stdout()

    # Imported late: the workers load this module too, and lsprotocol takes most of a second.
    from treewright_server.server import serve

    sys.exit(serve(sys.stdin.buffer, output))


def reserve_stdout() -> BinaryIO:
    """Take standard output for messages; whatever else is printed goes to standard error."""
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    return output
