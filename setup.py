"""The build steps that pyproject.toml cannot state: the example project, and optional mypyc."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

# Compiled code has no limit on recursion. So what walks a value of any depth stays in Python,
# unless it counts the depth itself.
HOT_MODULES = [
    "metagrammar/compiler/expressions.py",
    "metagrammar/compiler/families.py",
    "metagrammar/compiler/machine.py",
    "metagrammar/compiler/procedures.py",
    "metagrammar/solver/description.py",
    "metagrammar/solver/dominance.py",
    "metagrammar/solver/merging.py",
    "metagrammar/solver/models.py",
    "metagrammar/solver/precedence.py",
    "metagrammar/solver/terms.py",
]
STAYS_PURE = bool(os.environ.get("TREEWRIGHT_PURE"))


def compile_hot_modules(target: str) -> None:
    """All or none, as they need each other."""
    from mypyc.build import mypycify

    with tempfile.TemporaryDirectory() as scratch:
        # The dependencies are not installed yet, and the hot modules use none.
        options = ["--config-file=", "--ignore-missing-imports", "--follow-imports=silent"]
        extensions = mypycify(
            [*options, f"--cache-dir={scratch}/types", *HOT_MODULES],
            opt_level="2",
            debug_level="0",
            target_dir=f"{scratch}/c",
            group_name="metagrammar.hot",
        )
        command = Distribution({"ext_modules": extensions}).get_command_obj("build_ext")
        command.build_lib, command.build_temp = f"{scratch}/lib", f"{scratch}/objects"
        command.ensure_finalized()
        command.run()
        shutil.copytree(command.build_lib, target, dirs_exist_ok=True)


class Build(build_py):
    def run(self) -> None:
        if self.editable_mode:  # It reads all from the checkout, so that edits take effect.
            super().run()
            return
        # What an earlier build has compiled would hide the sources.
        shutil.rmtree(Path(self.build_lib, "metagrammar"), ignore_errors=True)
        super().run()
        copy = Path(self.build_lib, "treewright", "example")
        shutil.rmtree(copy, ignore_errors=True)
        shutil.copytree("examples/english", copy, ignore=shutil.ignore_patterns(".*"))
        if not STAYS_PURE:
            try:
                compile_hot_modules(self.build_lib)
            except (Exception, SystemExit) as error:
                print(f"warning: Treewright stays pure Python: {error}", file=sys.stderr)


class ForThisPlatform(Distribution):
    def has_ext_modules(self) -> bool:
        return not STAYS_PURE


setup(cmdclass={"build_py": Build}, distclass=ForThisPlatform)
