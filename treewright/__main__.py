import os
import sys

# `python -m` puts the working directory first, where a project's `json.py` would be imported.
_HOME = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))  # noqa: PTH100, PTH120
if not sys.flags.safe_path and sys.path[0] != _HOME:
    del sys.path[0]

from treewright.cli import main  # noqa: E402

main()
