"""One line on standard error that says how far a run has come."""

import shutil
import sys
import time

from parser_core.wording import counted

_QUIET_SECONDS = 0.5
_REFRESH_SECONDS = 0.2


class StatusLine:
    """It needs no escape sequence, so it suits any terminal."""

    def __init__(self) -> None:
        self._shown = ""

    def draw(self, text: str) -> None:
        text = text and text[: shutil.get_terminal_size().columns - 1]
        if text != self._shown:
            print(text.ljust(len(self._shown)), end="\r", file=sys.stderr, flush=True)
            self._shown = text


class Progress:
    def __init__(self, total: int | None, *, visible: bool) -> None:
        self._total, self._visible = total, visible
        self._done = self._replayed = 0
        self._started = time.monotonic()
        self._due = self._started + _QUIET_SECONDS
        self._text, self._status = "", StatusLine()

    def advance(self, *, replayed: bool = False) -> None:
        self._done += 1
        if replayed:  # Those say nothing of the speed.
            self._replayed, self._started = self._done, time.monotonic()
        self.show()

    def show(self) -> None:
        if self._visible and (now := time.monotonic()) >= self._due:
            self._due = now + _REFRESH_SECONDS
            self._text = self._line(now - self._started)
        self._status.draw(self._text)

    def hide(self) -> None:
        """Before anything else is printed."""
        self._status.draw("")

    def _line(self, seconds: float) -> str:
        done, total = self._done, self._total
        rate = (done - self._replayed) / seconds if seconds else 0
        if total is None or done > total:
            return counted(done, "sentence") + f", {rate:.1f} a second" * (rate > 0)
        line = f"{done} of {counted(total, 'sentence')} ({100 * done // max(total, 1)}%)"
        if not rate:
            return line
        minutes, rest = divmod(round((total - done) / rate), 60)
        return f"{line}, {rate:.1f} a second, {minutes // 60}:{minutes % 60:02}:{rest:02} left"
