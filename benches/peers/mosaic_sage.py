"""Times a uniform floorplan of ten faces: Sage's Baxter permutation beside our rectangles.

Usage: python3 benches/peers/mosaic_sage.py [SAGE_SAMPLES]

Our time is that of the whole command, with its start and its JSON, over the samples.
Sage's leaves out its start and imports.
"""

import importlib
import subprocess
import sys
import time

from common import binary, enter_venv

SAGE = "passagemath-combinat==10.8.13"
FACES = 10
OUR_SAMPLES = 1_000_000


def sage_seconds(samples: int) -> list[float]:
    importlib.import_module("passagemath_combinat")
    importlib.import_module("sage.misc.randstate").set_random_seed(1)
    module = importlib.import_module("sage.combinat.baxter_permutations")
    permutations = module.BaxterPermutations(FACES)
    seconds = []
    for _ in range(samples):
        start = time.perf_counter()
        permutations.random_element()
        seconds.append(time.perf_counter() - start)
    return seconds


def our_seconds() -> float:
    words = [str(binary()), "mosaic", str(FACES), "--samples", str(OUR_SAMPLES), "--json"]
    start = time.perf_counter()
    subprocess.run(words, stdout=subprocess.DEVNULL, check=True)
    return (time.perf_counter() - start) / OUR_SAMPLES


def main() -> None:
    enter_venv(SAGE)
    ours = our_seconds()
    theirs = sage_seconds(int(sys.argv[1]) if len(sys.argv) > 1 else 5)
    mean = sum(theirs) / len(theirs)
    print("| Sampler | Samples | Mean time a sample |\n|---|---|---|")
    print(f"| {SAGE} | {len(theirs)} | {mean:.2f} s ({min(theirs):.2f} to {max(theirs):.2f}) |")
    print(f"| layoutkit | {OUR_SAMPLES:,} | {ours * 1e6:.2f} µs |")
    print(f"\n{mean / ours:,.0f} times faster")


if __name__ == "__main__":
    main()
