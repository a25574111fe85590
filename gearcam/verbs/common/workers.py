"""Running one function over many items, on all cores or on the caller's executor."""

import gc
import os
import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor, as_completed
from contextlib import nullcontext
from typing import TypeVar

from gearcam.progress import Progress

T = TypeVar("T")
R = TypeVar("R")
_MOST_WORKERS = 61  # what Windows allows


def run_all(
    function: Callable[[T], R], items: Sequence[T], executor: Executor | None, progress: Progress, task: str
) -> Iterator[tuple[int, R]]:
    """Each item's index and result, as it finishes."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    workers = min(cores, len(items), _MOST_WORKERS)
    if executor is None and workers < 2:
        for index, item in enumerate(items):
            yield index, function(item)
            progress(task, index + 1, len(items))
        return
    with nullcontext(executor) if executor else ProcessPoolExecutor(workers, initializer=_start_worker) as pool:
        futures = {pool.submit(function, item): index for index, item in enumerate(items)}
        try:
            for done, future in enumerate(as_completed(futures), 1):
                yield futures.pop(future), future.result()
                progress(task, done, len(items))
        finally:
            for future in futures:
                future.cancel()


def _start_worker() -> None:
    from threadpoolctl import threadpool_limits

    gc.set_threshold(200_000, 20, 20)  # as the command does: a spawned worker does not inherit it
    threadpool_limits(1)  # the workers fill the cores already
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers an interrupt, once
