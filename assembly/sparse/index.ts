// Orderings, sparse factorisations and Krylov steps.
