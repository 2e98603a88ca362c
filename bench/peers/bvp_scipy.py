"""SciPy's solve_bvp on u'''' + u = f with clamped ends and u = sin^2(m pi x), with analytic Jacobians.

Prints, in milliseconds, the best time among the tolerances whose true error is at most 1e-8: adaptively from 11 nodes,
and on the smallest uniform mesh that needs no refinement.
"""
import json
import sys
from time import perf_counter

import numpy as np
from scipy.integrate import solve_bvp

waves = int(sys.argv[1])
rate = 2 * waves * np.pi
samples = np.linspace(0, 1, 2001)
left, right = np.zeros((4, 4)), np.zeros((4, 4))
left[0, 0] = left[1, 1] = right[2, 0] = right[3, 1] = 1
jacobian = np.eye(4, k=1)
jacobian[3, 0] = -1


def exact(x):
    return (1 - np.cos(rate * x)) / 2


def slopes(x, y):
    return np.vstack([y[1:], exact(x) - y[0] - rate**4 / 2 * np.cos(rate * x)])


def solve(tolerance, nodes):
    return solve_bvp(
        slopes,
        lambda a, b: left @ a + right @ b,
        np.linspace(0, 1, nodes),
        np.zeros((4, nodes)),
        fun_jac=lambda x, y: np.repeat(jacobian[:, :, None], x.size, 2),
        bc_jac=lambda a, b: (left, right),
        tol=tolerance,
        max_nodes=100000,
    )


def best_time(settings):
    """The time of the first setting that is accurate enough. They come cheapest first."""
    setting = next(one for one in settings if abs(solve(*one).sol(samples)[0] - exact(samples)).max() <= 1e-8)
    times = []
    for _ in range(15):
        start = perf_counter()
        solve(*setting)
        times.append(perf_counter() - start)
    return 1e3 * min(times)


adaptive = best_time((10.0**-power, 11) for power in range(3, 10))
sized = best_time((1e-3, waves * nodes) for nodes in range(100, 2000, 25))
print(json.dumps({"adaptive": adaptive, "sized": sized}))
