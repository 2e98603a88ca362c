// Tridiagonal, banded and block solves, and relaxation sweeps.
