"""SciPy's time for each job of the kernels suite, in milliseconds, as JSON.

LAPACK works in place, on inputs that are restored outside the timed region. Usage: kernels_scipy.py JOB...
"""
import json
import sys
from time import perf_counter

import numpy as np
from scipy.fft import dstn, fft
from scipy.interpolate import BSpline
from scipy.linalg import lapack

rng = np.random.default_rng(1)


def rand(*shape):
    return np.asfortranarray(rng.random(shape) - 0.5)


def tridiagonal(size, count=1):
    # A batch is one call on decoupled systems, which is SciPy's quickest way.
    lower, upper = rand(size * count - 1), rand(size * count - 1)
    lower[size - 1 :: size] = upper[size - 1 :: size] = 0
    return lambda *a: lapack.dgtsv(*a, 1, 1, 1, 1), lower, rand(size * count) + 4, upper, rand(size * count, 1)


def band(size, width):
    values = rand(3 * width + 1, size)
    values[:width] = 0
    values[2 * width] += 2 * width + 2
    return lambda a, b: lapack.dgbsv(width, width, a, b, 1, 1), values, rand(size, 1)


def spline(order):
    inner = (np.arange(1, 1000) + 0.6 * rand(999)) / 1000
    return BSpline(np.r_[np.zeros(4), inner, np.ones(4)], rand(1003), 3), order(rng.random(10**6))


# SciPy has no block-tridiagonal solver, so those are solved as bands.
jobs = {
    "tridiagonal": lambda: tridiagonal(100_000),
    "batch": lambda: tridiagonal(256, 1024),
    "band2": lambda: band(100_000, 2),
    "band64": lambda: band(4096, 64),
    "blocks2": lambda: band(40_000, 3),
    "blocks4": lambda: band(80_000, 7),
    "splineSorted": lambda: spline(np.sort),
    "splineRandom": lambda: spline(np.array),
    "sine": lambda: (lambda a: dstn(a, type=1, overwrite_x=True), rand(1023, 1023)),
    "fft": lambda: (lambda a: fft(a, overwrite_x=True), rand(65_536) + 1j * rand(65_536)),
}


def best_time(run, *inputs):
    """The least mean of several samples of at least 50 ms each, which is what the harness takes from benny."""
    work = [a.copy(order="F") for a in inputs]

    def sample():
        times = []
        while sum(times) < 0.05:
            for copy, original in zip(work, inputs):
                copy[...] = original
            start = perf_counter()
            run(*work)
            times.append(perf_counter() - start)
        return sum(times) / len(times)

    return 1e3 * min(sample() for _ in range(8))


print(json.dumps({name: best_time(*jobs[name]()) for name in sys.argv[1:]}))
