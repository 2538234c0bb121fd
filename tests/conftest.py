import gc
import os
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from parser_core import limits

SHARED = Path(__file__).resolve().parents[2] / "shared"

# As the command and the server do: large grammars are mostly objects that live on.
gc.set_threshold(200_000, 20, 100)
# A shell's background job ignores Ctrl-C, and would pass that on to the commands that are tested.
if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)

_LONG_GROUPS = ("editors", "server")
"""They start first, so that no process is left with one at the end."""
_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", derandomize=True, max_examples=150, **_COMMON)
settings.register_profile("thorough", max_examples=5000, **_COMMON)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share an editor, a server or a module's fixtures run in one process."""
    for item in items:
        folder = item.path.parent.name
        group = folder if folder in _LONG_GROUPS else f"{folder}.{item.path.stem}"
        item.add_marker(pytest.mark.xdist_group(group))
    items.sort(key=lambda item: item.path.parent.name not in _LONG_GROUPS)


@pytest.fixture(scope="session")
def grammars():
    """The folder of real grammars, which is not part of the repository."""
    folder = SHARED / "grammars"
    if not folder.is_dir():
        reason = "the reference grammars are not at ../shared/grammars"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    return folder


@pytest.fixture(autouse=True)
def _usual_limits():
    yield
    limits.adopt(limits.DEFAULTS)


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TREEWRIGHT_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield
