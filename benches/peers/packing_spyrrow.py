"""Packs the same blocks with spyrrow and with us, for the same time on two threads.

Usage: python3 benches/peers/packing_spyrrow.py DATA [SECONDS]

spyrrow packs a strip, so both get one as wide as a square of the blocks' area, and both only
rotate. Dead space counts the strip's whole width, up to the last block.
"""

import importlib
import math
import sys
from pathlib import Path
from typing import Any

from common import binary, enter_venv, run_json

SPYRROW = "spyrrow==0.10.0"
THREADS = 2
FILES = (
    "mcnc-hard/ami33.blocks",
    "gsrc-hard/n100.blocks",
    "rectilinear-mcnc/ami49_lt_Xu_1.txt",
    "rectilinear-mpw/mpw3.txt",
    "floorset-prime/prime50.blocks",
)


def spyrrow_length(blocks: list[Any], width: int, seconds: int) -> float:
    spyrrow = importlib.import_module("spyrrow")
    items = [
        spyrrow.Item(str(i), [(x, y) for x, y in block["outline"]], 1, [0, 90, 180, 270])
        for i, block in enumerate(blocks)
    ]
    config = spyrrow.StripPackingConfig(
        early_termination=False, total_computation_time=seconds, num_workers=THREADS, seed=0
    )
    return float(spyrrow.StripPackingInstance("blocks", width, items).solve(config).width)


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    enter_venv(SPYRROW)
    data, command = Path(sys.argv[1]), binary()
    seconds = int(sys.argv[2]) if len(sys.argv) > 2 else 10
    print("| Design | spyrrow, % | Ours, % | Ratio |\n|---|---|---|---|")
    for file in FILES:
        pack = ("pack", data / "packing" / file, "--orientations", "rotate", "--threads", THREADS)
        # Any packing holds the blocks' outlines, which saves reading each format here.
        first = run_json(command, *pack, "--effort", "quick")
        area = first["block_area"]
        width = math.isqrt(area)
        height = run_json(command, *pack, "--width", width, "--time-limit", seconds)["height"]
        length = spyrrow_length(first["blocks"], width, seconds)
        ours, theirs = (100 * (1 - area / (width * side)) for side in (height, length))
        print(f"| {file} | {theirs:.2f} | {ours:.2f} | {ours / theirs:.2f} |", flush=True)


if __name__ == "__main__":
    main()
