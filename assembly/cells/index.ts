// Polynomials, matrices and fields on triangular cells.
