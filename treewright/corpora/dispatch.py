"""Hands out items in chunks, and gives their outcomes back in order, in bounded memory."""

import threading
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, Protocol

from treewright.corpora.processes import Job, Pool

_READ_AHEAD = 1000
_LARGEST_CHUNK = 100
_CHUNKS_PER_SLOT = 32
"""How far the others get ahead of a worker that has a slow item."""

Chunk = Future[tuple[list[str], float]]


class Feed:
    """Reads ahead in a thread, so that no outcome waits for input that is slow to come."""

    def __init__(self, items: Iterator[Any]) -> None:
        self.news = threading.Event()
        self._waiting: deque[Any] = deque()
        self._room = threading.Semaphore(_READ_AHEAD)
        self._ended = False
        self._failure: Exception | None = None
        threading.Thread(target=self._read, args=(items,), daemon=True).start()

    def _read(self, items: Iterator[Any]) -> None:
        try:
            for item in items:
                self._room.acquire()
                if self._ended:
                    break
                self._waiting.append(item)
                self.news.set()
        except Exception as error:
            self._failure = error
        self._ended = True
        self.news.set()

    @property
    def waiting(self) -> int:
        return len(self._waiting)

    @property
    def is_full(self) -> bool:
        """Or nearly: the reader fills up in bursts."""
        return not self._ended and self.waiting > _READ_AHEAD // 2

    def take(self, most: int) -> list[Any]:
        taken = [self._waiting.popleft() for _ in range(min(most, self.waiting))]
        if taken:
            self._room.release(len(taken))
        return taken

    def is_spent(self) -> bool:
        """Raises what the reading raised, once all before that is taken."""
        spent = self._ended and not self._waiting
        if spent and self._failure:
            raise self._failure
        return spent

    def wait(self) -> None:
        self.news.wait(0.25)  # On Windows, Ctrl-C ends no wait.
        self.news.clear()

    def close(self) -> None:
        self._ended = True
        self._room.release()


class Crew(Protocol):
    chunk_seconds: float
    """Long enough to hide the cost of handing a chunk over."""

    def slots(self) -> int: ...
    def submit(self, items: list[Any]) -> Chunk: ...
    def close(self) -> None: ...


class LocalCrew:
    chunk_seconds = 0.1

    def __init__(self, job: Job, jobs: int) -> None:
        self._pool, self._jobs = Pool(job), jobs
        self._threads = ThreadPoolExecutor(jobs)

    def slots(self) -> int:
        return self._jobs

    def submit(self, items: list[Any]) -> Chunk:
        return self._threads.submit(self._pool.work, items)

    def close(self) -> None:
        self._pool.close()
        self._threads.shutdown(cancel_futures=True)


def dispatched(feed: Feed, crew: Crew, tick: Callable[[], None]) -> Iterator[tuple[Any, str]]:
    """Each item with its outcome."""
    pending: deque[tuple[list[Any], Chunk]] = deque()
    size, pace = 1, 0.0
    while pending or not feed.is_spent():
        slots = crew.slots()
        # Chunks shrink towards the end, so that all workers finish together.
        while len(pending) < slots * _CHUNKS_PER_SLOT and (
            items := feed.take(min(size, 1 + feed.waiting // (2 * slots)))
        ):
            pending.append((items, chunk := crew.submit(items)))
            chunk.add_done_callback(lambda _: feed.news.set())
        if not (pending and pending[0][1].done()):
            tick()
            feed.wait()
            continue
        items, chunk = pending.popleft()
        outcomes, seconds = chunk.result()
        pace += (seconds / len(items) - pace) / 4
        size = max(1, min(size + 1, _LARGEST_CHUNK, int(crew.chunk_seconds / (pace or 1e-6))))
        yield from zip(items, outcomes, strict=True)
