"""The Treewright language server."""

import argparse
import os
import signal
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
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Quietly; its workers end with their pipes.
    source, output = reserve_streams()

    # Imported late: the workers load this module too, and lsprotocol takes most of a second.
    from treewright_server.server import serve

    sys.exit(serve(source, output))


def reserve_streams() -> tuple[BinaryIO, BinaryIO]:
    """Take standard input and output for messages. Whatever else is printed goes to standard error.

    On Windows, loading a library can hang for as long as a thread waits on standard input.
    """
    source, output = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nothing = os.open(os.devnull, os.O_RDONLY)
    os.dup2(nothing, 0)
    os.close(nothing)
    os.dup2(2, 1)
    return source, output
