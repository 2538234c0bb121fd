"""The commands that write files: `treewright.compile` and `treewright.init`."""

import asyncio

from treewright_server.analysis import Step
from treewright_server.arguments import folder_request, source_and_output
from treewright_server.jobs import compiling
from treewright_server.services import Services, answer
from treewright_server.translation import Json


def register(services: Services) -> None:
    async def compile_metagrammar(argument: object) -> Json:
        path, output = source_and_output(argument)
        progress = services.progress("Compiling to XML")
        is_writing = False

        def on_step(step: Step) -> None:
            nonlocal is_writing
            is_writing = step.done == step.total
            progress.report(step.name, step.done, step.total)

        worker = services.passing_worker("compiling")
        job = services.run_and_close(
            worker, compiling.compile_metagrammar, path, output, on_step=on_step
        )
        try:
            return await answer(progress.during(asyncio.shield(job)))
        finally:
            if not is_writing:  # Or it would leave its draft behind.
                worker.close()

    async def new_project(argument: object) -> Json:
        folder = folder_request(argument)
        worker = services.passing_worker("starting")
        job = services.run_and_close(worker, compiling.new_project, folder)
        return await answer(asyncio.shield(job))

    services.command("treewright.compile", compile_metagrammar)
    services.command("treewright.init", new_project)
