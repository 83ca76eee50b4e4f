"""Times proofs of the fewest tracks: didppy's CABS beside `layoutkit gates`.

Usage: python3 benches/peers/gates_didppy.py SECONDS MATRIX...

Each MATRIX has a line `nets gates` and then its rows. Both solvers get one thread and
SECONDS for each. Times are CPU times: ours is that of the whole command, with its start
and its JSON, and didppy's is that of the search alone.
"""

import importlib
import resource
import statistics
import sys
import time
from pathlib import Path

from common import binary, enter_venv, run_json

DIDPPY = "didppy==0.11.1"
LEAST_SECONDS = 0.1

Result = tuple[int | None, bool, float]


def neighbours(path: Path) -> list[list[int]]:
    """For each net that has a gate, the nets that share one with it."""
    rows = [line.split() for line in path.read_text().splitlines()[1:]]
    gates = [{at for at, entry in enumerate(row) if entry == "1"} for row in rows]
    nets = [own for own in gates if own]
    return [[at for at, other in enumerate(nets) if own & other] for own in nets]


def theirs(path: Path, seconds: float) -> Result:
    """Searches the order in which nets finish, as in Kuroiwa and Beck's open stacks model."""
    dp = importlib.import_module("didppy")
    around = neighbours(path)
    model = dp.Model()
    net = model.add_object_type(number=len(around))
    remaining = model.add_set_var(object_type=net, target=list(range(len(around))))
    opened = model.add_set_var(object_type=net, target=[])
    table = model.add_set_table(around, object_type=net)
    model.add_base_case([remaining.is_empty()])
    for at in range(len(around)):
        tracks = ((opened & remaining) | (table[at] - opened)).len()
        finish = dp.Transition(
            name=f"finish {at}",
            cost=dp.max(dp.IntExpr.state_cost(), tracks),
            effects=[(remaining, remaining.remove(at)), (opened, opened | table[at])],
            preconditions=[remaining.contains(at)],
        )
        model.add_transition(finish)
    model.add_dual_bound(0)
    start = time.process_time()
    solver = dp.CABS(model, f_operator=dp.FOperator.Max, time_limit=seconds, quiet=True)
    solution = solver.search()
    return solution.cost, solution.is_optimal, time.process_time() - start


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def ours(command: Path, path: Path, seconds: float) -> Result:
    start = children_seconds()
    flags = "--objective", "tracks", "--threads", 1, "--time-limit", seconds
    result = run_json(command, "gates", path, *flags)
    return result["tracks"], result["status"] == "optimal", children_seconds() - start


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    enter_venv(DIDPPY)
    command, seconds, ratios = binary(), float(sys.argv[1]), []
    print("| File | didppy | Seconds | layoutkit | Seconds |\n|---|---|---|---|---|")
    for path in map(Path, sys.argv[2:]):
        peer, own = theirs(path, seconds), ours(command, path, seconds)
        cells = (f"{n}{'' if proved else ', unproved'} | {t:.4f}" for n, proved, t in (peer, own))
        print(f"| {path.stem} | {' | '.join(cells)} |", flush=True)
        if peer[1] and own[1] and peer[0] != own[0]:
            sys.exit(f"{path}: the proofs disagree")
        if peer[1] and peer[2] > LEAST_SECONDS:
            ratios.append(peer[2] / own[2])
    if ratios:
        mean = statistics.geometric_mean(ratios)
        print(f"\n{mean:.0f} times faster in geometric mean, on the {len(ratios)} files")
        print(f"that didppy proves in more than {LEAST_SECONDS} s")


if __name__ == "__main__":
    main()
