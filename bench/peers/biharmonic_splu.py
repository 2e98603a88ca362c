"""SciPy's splu on the clamped 13-point biharmonic matrix of n x n points, from ordering through solve.

It runs in its quickest setting for this matrix: symmetric mode, with minimum degree and no pivoting.
Prints each run's milliseconds and the centre value, as JSON. Usage: biharmonic_splu.py N REPEATS
"""
import json
import sys
from time import perf_counter

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import splu

n, repeats = map(int, sys.argv[1:])
second = sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (n, n))
wall = sp.diags(np.r_[2.0, np.zeros(n - 2), 2.0])  # mirrored ghost points
laplacian = sp.kronsum(second, second)
matrix = (laplacian @ laplacian + sp.kronsum(wall, wall)).tocsc()
matrix.eliminate_zeros()

times = []
for _ in range(repeats):
    start = perf_counter()
    x = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}).solve(np.ones(n * n))
    times.append(1e3 * (perf_counter() - start))
print(json.dumps({"times": times, "center": x[n * n // 2]}))
