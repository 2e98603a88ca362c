"""Bicyclic Crank-Nicolson splitting with skew-symmetric central advection, on SciPy's banded solvers.

The unit square has zero boundary values and N x N nodes. Each flow is timed in two ways, and the quicker counts: by
solve_banded, and by LAPACK's tridiagonal factors, kept from cycle to cycle. Like nabla4, a substep is 2 solve(u) - u.
Prints the best milliseconds for a cycle and the L2 norm at the end, as JSON. Usage: N STEP CYCLES
"""
import json
import sys
from time import perf_counter

import numpy as np
from scipy.linalg import lapack, solve_banded

nodes, step, cycles = int(sys.argv[1]), float(sys.argv[2]), int(sys.argv[3])
nu, h, m = 1e-4, 1 / (nodes - 1), nodes - 2
inner = np.linspace(0, 1, nodes)[1:-1]


def solvers(speeds):
    """For lines along the last axis, each with one speed. A single speed gives one matrix with many right sides."""
    c = np.repeat(speeds, m) / (2 * h)
    band = step / 2 * np.array([c - nu / h**2, np.full_like(c, 2 * nu / h**2), -c - nu / h**2])
    band[1] += 1
    band[0, ::m] = band[2, m - 1 :: m] = 0
    factors = lapack.dgttrf(band[2, :-1], band[1], band[0, 1:])[:5]
    columns = lambda u: u.reshape(-1, len(c)).T
    return [
        lambda u: solve_banded((1, 1), band, columns(u), check_finite=False).T.reshape(m, m),
        lambda u: lapack.dgttrs(*factors, columns(u))[0].T.reshape(m, m),
    ]


def run(along_x, along_y):
    u = np.exp(-100 * ((inner - 0.4) ** 2 + (inner[:, None] - 0.4) ** 2))
    best = np.inf
    for _ in range(cycles):
        start = perf_counter()
        for solve, turns in ((along_x, True), (along_y, False), (along_y, True), (along_x, False)):
            solved = solve(u)
            solved *= 2
            solved -= u
            u = np.ascontiguousarray(solved.T) if turns else solved
        best = min(best, perf_counter() - start)
    return 1e3 * best, h * np.linalg.norm(u)


results = {}
for name, speeds in (("uniform", ([0.1], [0.1])), ("rotation", (0.5 - inner, inner - 0.5))):
    results[name] = min(run(*pair) for pair in zip(*map(solvers, speeds)))
print(json.dumps(results))
