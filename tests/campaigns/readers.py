"""Damaged input gets a result or a clear error, under a cap on memory and on time."""

import random
import resource
import signal
import tempfile
import warnings

from support.damage import READERS, is_read

_MOST_BYTES = 2 * 2**30
_MOST_SECONDS = 10  # of the processor


class TooSlow(BaseException):
    """No reader may take it for a fault of the file."""


def _give_up(*_):
    raise TooSlow


def try_seed(seed):
    reader = READERS[seed % len(READERS)]
    resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))
    signal.signal(signal.SIGPROF, _give_up)
    signal.setitimer(signal.ITIMER_PROF, _MOST_SECONDS)
    warnings.simplefilter("error", RuntimeWarning)
    try:
        with tempfile.TemporaryDirectory() as folder:
            return [f"{reader.__name__}: {'read' if is_read(reader, random.Random(seed), folder) else 'refused'}"]
    except TooSlow as problem:
        raise TimeoutError(f"{reader.__name__} takes over {_MOST_SECONDS} s") from problem
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
