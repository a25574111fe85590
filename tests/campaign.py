"""Post many random jobs, far more than the suite has time for: python tests/campaign.py COUNT [FIRST_SEED] [parts]

With `parts`, they are racks, wheel bodies, drawings and plates.
"""

import random
import sys
import tempfile
import time
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from support import rs274
from support.random_jobs import post_with_cures, random_job
from support.random_parts import post_part, random_part_job

import gearcam

OF_PARTS = "parts" in sys.argv
FOLDER = tempfile.TemporaryDirectory()


def posted(keys):
    if OF_PARTS:
        outcome = post_part(keys)
        return (None, [f"refused: {outcome}"]) if isinstance(outcome, str) else (outcome, ["verified"])
    _, program, refusals = post_with_cures(keys)
    return program, ["verified" if program else f"refused: {refusals[-1][0]}", *["advice followed"] * bool(refusals)]


def try_seed(seed):
    started = time.perf_counter()
    keys = random_part_job(random.Random(seed), FOLDER.name) if OF_PARTS else random_job(random.Random(seed))
    try:
        program, tally = posted(keys)
        if program and program.machine == "linuxcnc":
            fault = rs274.interpret(program.text).fault
            assert not fault, f"rs274 refuses it: {fault} with {keys}"
            tally.append("accepted by rs274")
    except gearcam.InputError as problem:
        tally = [f"bad input: {problem.key}"]
    except AssertionError as problem:
        print(f"seed {seed}: {problem}", flush=True)
        tally = ["BUG"]
    except Exception:
        print(f"seed {seed}: {keys}\n{traceback.format_exc(limit=-3)}", flush=True)
        tally = ["BUG"]
    if (seconds := time.perf_counter() - started) > 15:
        print(f"seed {seed} took {seconds:.0f} s: {keys}", flush=True)
    return tally


if __name__ == "__main__":
    count, first = int(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 0
    with ProcessPoolExecutor() as pool:
        totals = Counter(item for tally in pool.map(try_seed, range(first, first + count)) for item in tally)
    for outcome, number in totals.most_common():
        print(f"{number:6}  {outcome}")
    sys.exit("BUG" in totals)
