"""A progress bar."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_bar(traces: int, is_wanted: bool) -> Iterator[Callable[[int], object]]:
    """It is shown on a terminal only, so that logs stay clean. Call it with the traces done."""
    if not is_wanted:
        yield int
        return
    from tqdm import tqdm

    with tqdm(total=traces, unit=" traces", unit_scale=True, disable=None, leave=False) as bar:
        yield bar.update
