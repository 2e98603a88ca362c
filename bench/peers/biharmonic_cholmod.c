/* CHOLMOD on the clamped 13-point biharmonic matrix of n x n points, from ordering through solve, with AMD: its
 * quickest ordering for this job. Prints each run's milliseconds and the centre value, as JSON. Usage: N REPEATS
 * Needs libsuitesparse-dev and libopenblas0-pthread. */
#include <cholmod.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e3 * now.tv_sec + 1e-6 * now.tv_nsec;
}

static cholmod_sparse *biharmonic(int n, cholmod_common *common) {
  static const int di[] = {0, 0, 0, 1, 1, 1, 2}, dj[] = {0, 1, 2, -1, 0, 1, 0};
  static const double weights[] = {20, -8, 1, 2, -8, 2, 1};
  cholmod_triplet *lower = cholmod_allocate_triplet(n * n, n * n, 7 * n * n, -1, CHOLMOD_REAL, common);
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int k = 0; k < 7; k++) {
        int a = i + di[k], b = j + dj[k];
        if (a >= n || b < 0 || b >= n) continue;
        int walls = (i == 0) + (i == n - 1) + (j == 0) + (j == n - 1); /* mirrored ghost points */
        ((int *)lower->i)[lower->nnz] = a * n + b;
        ((int *)lower->j)[lower->nnz] = i * n + j;
        ((double *)lower->x)[lower->nnz++] = weights[k] + (k == 0 ? walls : 0);
      }
  cholmod_sparse *matrix = cholmod_triplet_to_sparse(lower, 0, common);
  cholmod_free_triplet(&lower, common);
  return matrix;
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  int n = atoi(argv[1]), repeats = atoi(argv[2]);
  cholmod_common common;
  cholmod_start(&common);
  common.nmethods = 1;
  common.method[0].ordering = CHOLMOD_AMD;
  cholmod_sparse *matrix = biharmonic(n, &common);
  cholmod_dense *rhs = cholmod_ones(n * n, 1, CHOLMOD_REAL, &common);
  double center = 0;
  printf("{\"times\": [");
  for (int run = 0; run < repeats; run++) {
    double start = milliseconds();
    cholmod_factor *factor = cholmod_analyze(matrix, &common);
    cholmod_factorize(matrix, factor, &common);
    cholmod_dense *x = cholmod_solve(CHOLMOD_A, factor, rhs, &common);
    printf("%s%.1f", run ? ", " : "", milliseconds() - start);
    center = ((double *)x->x)[n * n / 2];
    cholmod_free_dense(&x, &common);
    cholmod_free_factor(&factor, &common);
  }
  printf("], \"center\": %.17g}\n", center);
  return 0;
}
