"""How a corpus is run. Apart from the runner, which a single sentence need not load."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from treewright.corpora.journal import Journal


@dataclass(frozen=True, slots=True)
class RunOptions:
    jobs: int | None = None
    """How many processes work. None: this one, and all cores once the work proves long enough."""
    time_limit: float | None = None
    """Seconds for each item, not counting the loading of the project and of its families."""
    scheduler: str | None = None
    """The address of a Dask scheduler, whose workers then do the work."""
    progress: bool = False
    """Whether to keep a line of progress on standard error."""
    journal: "Journal | None" = None
    """Keeps each result, and gives back those of an interrupted run."""
