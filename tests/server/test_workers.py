"""Real worker processes, without a server around them."""

import asyncio
import os
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

from treewright_server.analysis import Analysis
from treewright_server.documents import Documents
from treewright_server.worker import JobError, Worker


@pytest.fixture
def make_worker():
    workers = []

    def make(**options):
        workers.append(Worker("testing", Documents(), patience=0, **options))
        return workers[-1]

    yield make
    for worker in workers:
        worker.close()


async def test_an_idle_worker_ends_and_the_next_job_starts_another(make_worker, tmp_path):
    worker = make_worker(rest_after=0.05)
    first = worker.start()
    # Starting takes longer than the rest, which must not cut a job short.
    assert await worker.run(Analysis.projects, [tmp_path]) == {tmp_path: [tmp_path]}
    assert worker.start() is first
    await asyncio.to_thread(first.wait, 60)
    assert await worker.run(Analysis.projects, [tmp_path]) == {tmp_path: [tmp_path]}


async def test_no_number_of_busy_workers_holds_up_another(make_worker):
    asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(1))
    busy = make_worker()
    os.kill(busy.start().pid, signal.SIGSTOP)
    job = asyncio.create_task(busy.run(Analysis.projects, []))
    await asyncio.sleep(0)
    assert await asyncio.wait_for(make_worker().run(Analysis.projects, []), 60) == {}
    busy.close()
    with pytest.raises(JobError):
        await job
