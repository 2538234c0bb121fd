"""The workers of a Dask cluster. Each of their threads drives a worker process of ours."""

import json
import logging
import os
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from parser_core.problems import TreewrightError
from treewright.corpora.dispatch import Chunk
from treewright.corpora.processes import Job, Pool
from treewright.version import __version__

_CONNECT_SETTING = "distributed.comm.timeouts.connect"
_CENSUS_SECONDS = 2
_IDLE_SECONDS = 60
_PREFIX = "treewright-"


class ClusterCrew:
    chunk_seconds = 0.5

    def __init__(self, job: Job, address: str, *, has_journal: bool) -> None:
        try:
            import dask.config
            import distributed
        except ImportError:
            raise TreewrightError(
                "--scheduler needs Dask: pip install 'treewright[cluster]'"
            ) from None
        # Whatever matters comes as an exception; Dask would log its traceback too.
        # Some of its loggers have levels of their own, which override that of their parent.
        for name in list(logging.root.manager.loggerDict):
            if name.partition(".")[0] in ("distributed", "tornado", "asyncio"):
                logging.getLogger(name).setLevel(logging.CRITICAL + 1)
        self._address, self._has_journal = address, has_journal
        self._threads, self._counted, self._has_waited = 0, -float("inf"), False
        self._futures: set[Any] = set()
        self._client: Any
        # Dask's own default is long to wait for a mistyped address.
        timeout = {"30s": "10s"}.get(setting := dask.config.get(_CONNECT_SETTING), setting)
        try:
            connect: Any = distributed.Client
            self._client = connect(address, timeout=timeout, set_as_default=False)
        except Exception as error:
            cause = error.__cause__ or error
            raise TreewrightError(f"no Dask scheduler answers at {address}: {cause}") from None
        self._name = _PREFIX + self._client.id
        plugin, self._work, leftovers = _travellers(job, self._name)
        try:
            with suppress(Exception):  # Only tidying, after clients that were killed.
                for name in self._client.run_on_scheduler(leftovers):
                    self._client.unregister_worker_plugin(name)
            self._client.register_plugin(plugin, name=self._name)
        except BaseException as error:
            self.close()
            raise self._failure(error) if isinstance(error, Exception) else error from None

    def slots(self) -> int:
        if time.monotonic() > self._counted + _CENSUS_SECONDS:
            try:
                self._threads = sum(self._client.nthreads().values())
            except Exception as error:
                raise self._failure(error) from None
            self._counted = time.monotonic()
            if not self._threads and not self._has_waited:
                self._has_waited = True
                print(f"note: waiting for a worker to join {self._address}", file=sys.stderr)
        return max(1, self._threads)

    def submit(self, items: list[Any]) -> Chunk:
        chunk = Chunk()

        def settle(future: Any) -> None:
            try:
                answer = future.result()
            except BaseException as error:  # Being cancelled is no `Exception`.
                chunk.set_exception(self._failure(error))
            else:
                if isinstance(answer, str):
                    chunk.set_exception(TreewrightError(answer))
                else:
                    chunk.set_result(answer)
            self._futures.discard(future)

        try:
            # As text, in which Dask looks for no keys or tasks. A worker that shuts down fails
            # its chunks, hence the retries.
            future = self._client.submit(self._work, json.dumps(items), pure=False, retries=3)
        except Exception as error:
            raise self._failure(error) from None
        self._futures.add(future)
        future.add_done_callback(settle)
        return chunk

    def _failure(self, error: BaseException) -> TreewrightError:
        if self._client.status != "running" or isinstance(error, OSError):
            advice = (
                "to go on from here, repeat the command with --resume"
                if self._has_journal
                else "a run that is started with --resume can go on after that"
            )
            lost = f"the connection to the scheduler at {self._address} was lost"
            return TreewrightError(f"{lost}; {advice}")
        reason = " ".join(f"{type(error).__name__}: {error}".split())
        return TreewrightError(f"the cluster at {self._address} failed: {reason}")

    def close(self) -> None:
        if self._client.status == "running":
            with suppress(Exception):
                self._client.cancel(list(self._futures))
                self._client.unregister_worker_plugin(self._name)
        with suppress(Exception):
            self._client.close(timeout=2)


def _travellers(job: Job, name: str) -> tuple[Any, Callable[[str], Any], Callable[[Any], Any]]:
    """What is sent to the cluster.

    Being local, these go by value, and they name nothing of ours before they have checked for it.
    So the scheduler needs no Treewright, and a worker that lacks it says so, and lives on.
    """
    from distributed import WorkerPlugin

    plain, version, system, prefix = tuple(job), __version__, os.name, _PREFIX

    class Project(WorkerPlugin):
        """Dask gives it once to each worker, also to those that come later."""

        def setup(self, worker: Any) -> None:
            self.host: Any = None
            self.fault = None
            where = f"the Dask worker at {worker.address}"
            try:
                from treewright.version import __version__ as found

                if found != version:
                    self.fault = f"{where} has Treewright {found}; install {version} there, as here"
                elif os.name != system:
                    self.fault = f"{where} spells paths otherwise: Windows does not mix with Unix"
                else:
                    from treewright.corpora.cluster import Host

                    self.host = Host(plain)
            except ImportError as error:
                self.fault = f"{where} lacks Treewright {version} ({error}); install it there"

        def teardown(self, worker: Any) -> None:
            if self.host:
                self.host.close()

    def treewright(items: str) -> Any:
        from distributed import get_worker

        project: Any = get_worker().plugins[name]
        return project.fault or project.host.work(items)

    def leftovers(dask_scheduler: Any) -> list[str]:
        ours = [each for each in dask_scheduler.worker_plugins if each.startswith(prefix)]
        return [each for each in ours if each.removeprefix(prefix) not in dask_scheduler.clients]

    return Project(), treewright, leftovers


class Host:
    """Our processes beside one Dask worker. They leave when idle, as the client may be dead."""

    def __init__(self, job: tuple[Any, ...]) -> None:
        self._pool = Pool(Job(*job))
        self._used = time.monotonic()
        self._closed = threading.Event()
        threading.Thread(target=self._tidy, daemon=True).start()

    def work(self, items: str) -> tuple[list[str], float]:
        try:
            return self._pool.work(json.loads(items))
        finally:
            self._used = time.monotonic()

    def _tidy(self) -> None:
        while not self._closed.wait(_IDLE_SECONDS):
            if time.monotonic() > self._used + _IDLE_SECONDS:
                self._pool.rest()

    def close(self) -> None:
        self._closed.set()
        self._pool.close()
