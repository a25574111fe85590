"""Post many random jobs, far more than the suite has time for: python tests/campaign.py COUNT [FIRST_SEED]"""

import random
import sys
import time
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from support import rs274
from support.random_jobs import post_with_cures, random_job

import gearcam


def try_seed(seed):
    started, keys = time.perf_counter(), random_job(random.Random(seed))
    try:
        keys, program, refusals = post_with_cures(keys)
        tally = ["verified" if program else f"refused: {refusals[-1][0]}", *["advice followed"] * (len(refusals) > 0)]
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
