"""The one build step that pyproject.toml cannot state: the wheel carries the example project."""

import shutil
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py


class BuildWithExample(build_py):
    def run(self) -> None:
        super().run()
        if not self.editable_mode:  # An editable install reads it from the checkout.
            copy = Path(self.build_lib, "treewright", "example")
            shutil.rmtree(copy, ignore_errors=True)
            shutil.copytree("examples/english", copy, ignore=shutil.ignore_patterns(".*"))


setup(cmdclass={"build_py": BuildWithExample})
