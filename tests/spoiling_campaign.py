"""Spoil many programs, far more than the suite has time for: python tests/spoiling_campaign.py COUNT [FIRST_SEED]"""

import sys
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from support.spoiling import false_pass


def try_seed(seed):
    try:
        passed, objection = false_pass(seed)
    except Exception:
        print(f"seed {seed}: {traceback.format_exc(limit=-3)}", flush=True)
        return "TRACEBACK"
    if objection:
        print(objection, flush=True)
        return "FALSE PASS"
    return "passed, and the judge agrees" if passed else "failed"


if __name__ == "__main__":
    count, first = int(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 0
    with ProcessPoolExecutor() as pool:
        totals = Counter(pool.map(try_seed, range(first, first + count), chunksize=20))
    for outcome, number in totals.most_common():
        print(f"{number:6}  {outcome}")
    sys.exit("TRACEBACK" in totals or "FALSE PASS" in totals)
