"""The simulator against rs274 on many programs: python tests/differential_campaign.py COUNT [FIRST_SEED]"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from support.random_programs import disagreement, random_program


def try_seed(seed):
    is_accepted, fault = disagreement(random_program(seed))
    if fault:
        print(f"seed {seed}: {fault}", flush=True)
    return "DIFFERENT" if fault else "the same path" if is_accepted else "both refuse"


if __name__ == "__main__":
    count, first = int(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 0
    with ProcessPoolExecutor() as pool:
        totals = Counter(pool.map(try_seed, range(first, first + count), chunksize=20))
    for outcome, number in totals.most_common():
        print(f"{number:6}  {outcome}")
    sys.exit("DIFFERENT" in totals)
