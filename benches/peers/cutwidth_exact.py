"""Times proofs of cutwidth: Sage and two CP-SAT models beside our own searches.

Usage: python3 benches/peers/cutwidth_exact.py DATA_FOLDER [SECONDS]

Every time leaves out starting, importing and reading, and for CP-SAT building the model too.
CP-SAT and `solve` get two threads. A graph counts if the best peer needs over 0.1 s for its proof.
"""

import importlib
import itertools
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from common import enter_venv, scoreboard

PEERS = ("passagemath-graphs==10.8.13", "ortools==9.15.6755")
SAGE_MOST_VERTICES = 31
SLOW = 0.1

Edges = list[tuple[int, int]]
Proof = tuple[int, float] | None


def read_graph(path: Path) -> tuple[int, Edges]:
    rows = [line.split() for line in path.read_text().splitlines()[1:] if line.strip()]
    if rows[0][0] == "0":
        pairs = itertools.combinations(range(len(rows)), 2)
        return len(rows), [(a, b) for a, b in pairs if rows[a][b] == "1"]
    return int(rows[0][0]), [(int(a) - 1, int(b) - 1) for a, b in rows[1:]]


def sage(size: int, edges: Edges) -> Proof:
    if size > SAGE_MOST_VERTICES:
        return None
    importlib.import_module("passagemath_graphs")
    graph = importlib.import_module("sage.graphs.graph").Graph(size)
    graph.add_edges(edges)
    cutwidth = importlib.import_module("sage.graphs.graph_decompositions.cutwidth").cutwidth
    start = time.perf_counter()
    return cutwidth(graph, algorithm="exponential")[0], time.perf_counter() - start


def by_prefixes(model: Any, size: int) -> list[list[Any]]:
    """For each gap, whether each vertex is left of it. The row is not mirrored."""
    gaps = [[model.new_bool_var("") for _ in range(size)] for _ in range(size - 1)]
    for count, gap in enumerate(gaps, 1):
        model.add(sum(gap) == count)
        model.add_implication(gap[1], gap[0])
    for gap, following in itertools.pairwise(gaps):
        for here, there in zip(gap, following, strict=True):
            model.add_implication(here, there)
    return gaps


def by_precedence(model: Any, size: int) -> list[list[Any]]:
    """The same for the gap after each vertex, from a linear order."""
    gaps = [[model.new_constant(1)] * size for _ in range(size)]
    for a, b in itertools.combinations(range(size), 2):
        gaps[b][a] = model.new_bool_var("")
        gaps[a][b] = ~gaps[b][a]
    for a, b, c in itertools.combinations(range(size), 3):
        model.add_bool_or(gaps[a][b], gaps[b][c], gaps[c][a])
        model.add_bool_or(gaps[b][a], gaps[c][b], gaps[a][c])
    model.add_bool_or(gaps[1][0])
    return gaps


def cp_sat(
    order: Callable[[Any, int], list[list[Any]]], size: int, edges: Edges, seconds: float
) -> Proof:
    sat = importlib.import_module("ortools.sat.python.cp_model")
    model = sat.CpModel()
    degree = max(sum(vertex in edge for edge in edges) for vertex in range(size))
    width = model.new_int_var((degree + 1) // 2, len(edges), "")
    for left in order(model, size):
        crossing = [model.new_bool_var("") for _ in edges]
        for (a, b), crosses in zip(edges, crossing, strict=True):
            model.add_bool_or(~left[a], left[b], crosses)
            model.add_bool_or(left[a], ~left[b], crosses)
        model.add(sum(crossing) <= width)
    model.minimize(width)
    solver = sat.CpSolver()
    solver.parameters.num_workers = 2
    solver.parameters.max_time_in_seconds = seconds
    proved = solver.solve(model) == sat.OPTIMAL
    return (solver.value(width), solver.wall_time) if proved else None


def main() -> None:
    enter_venv(*PEERS)
    data, limit = Path(sys.argv[1]), float(sys.argv[2]) if len(sys.argv) > 2 else 5.0
    ratios, unproved = [], 0
    print("| Graph | Best peer | Its seconds | solve | The paper's search |\n|---|---|---|---|---|")
    for file, width, ours, paper in scoreboard(data, "cutwidth/proofs"):
        size, edges = read_graph(data / "cutwidth" / file)
        name, best = "Sage", sage(size, edges)
        for order in (by_prefixes, by_precedence):
            if best is None or best[1] > SLOW:
                proof = cp_sat(order, size, edges, min(limit, best[1]) if best else limit)
                if proof and (best is None or proof[1] < best[1]):
                    name, best = f"CP-SAT, {order.__name__.replace('_', ' ')}", proof
        if best is None:
            unproved += 1
            print(f"| {file} | none | over {limit} | {ours} | {paper} |", flush=True)
        elif best[0] != int(width):
            sys.exit(f"{file}: {name} proves {best[0]}, and we found {width}")
        elif best[1] > SLOW:
            ratios.append(best[1] / float(ours))
            print(f"| {file} | {name} | {best[1]:.3f} | {ours} | {paper} |", flush=True)
    mean = statistics.geometric_mean(ratios)
    print(f"\n{mean:,.0f} times faster on {len(ratios)} graphs; no peer proves {unproved} more")


if __name__ == "__main__":
    main()
