"""What surrounds any command: its standard streams, Ctrl-C, and the last word on a fault."""

import io
import os
import signal
import sys
from contextlib import suppress

_COULD_NOT_RUN, _INTERRUPTED = 2, 130


def run_as_process() -> int:
    """The exit status."""
    # A job in the background is started with Ctrl-C ignored.
    is_ours = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if is_ours:
        signal.signal(signal.SIGINT, _interrupt)
    sys.unraisablehook = _unraisable
    try:
        _prepare_streams()
        from treewright.cli.group import run

        return run()
    except Exception as error:  # While loading: memory is short, or the install is broken.
        if not was_interrupted():
            with suppress(Exception):
                from treewright.faults import as_failure

                print(f"treewright: error: {as_failure(error)}", file=sys.stderr)
        return _INTERRUPTED if was_interrupted() else _COULD_NOT_RUN
    finally:
        if is_ours:
            signal.signal(signal.SIGINT, signal.SIG_DFL)
        _flush_streams()


_interrupted = False


def was_interrupted() -> bool:
    """An import or a class statement may turn `KeyboardInterrupt` into another exception."""
    return _interrupted


def _interrupt(*_: object) -> None:
    global _interrupted
    _interrupted = True
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # A second one does not wait for the tidying.
    raise KeyboardInterrupt


def _unraisable(event: "sys.UnraisableHookArgs") -> None:
    """Python drops what is raised in a finaliser, and would go on as if no key was pressed."""
    if isinstance(event.exc_value, KeyboardInterrupt):
        os._exit(_INTERRUPTED)
    if not isinstance(event.exc_value, MemoryError | OSError):
        sys.__unraisablehook__(event)


def _prepare_streams() -> None:
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # It was closed, as by `>&-`.
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))  # noqa: PTH123, SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write a pipe or a file in its ANSI code page, with CRLF.
            is_ansi = os.name == "nt" and "PYTHONIOENCODING" not in os.environ
            encoding = "utf-8" if is_ansi else stream.encoding
            stream.reconfigure(encoding=encoding, errors="backslashreplace", newline="\n")


def _flush_streams() -> None:
    """What cannot be written is dropped, or Python would complain of it as it exits."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
