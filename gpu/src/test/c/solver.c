/* Stands in for libcusolver. It promises no more than NVIDIA's documentation does. */
#include <math.h>

#include "device.h"

enum { INVALID = 3, VECTORS = 1 };

int decompose(size_t n, double *a, double *d, double *q);

HANDLE(cusolverDnCreate, cusolverDnDestroy, SOLVER)

/* The lengths differ, so that one routine's workspace does not do for another. */
static int factor_length(int n) { return 2 * n + 7; }
static int inverse_length(int n) { return n * n + 9; }
static int eigen_length(int job, int n) { return (job == VECTORS ? 3 * n * n : 8 * n) + 11; }

/* Checks what all routines share, and spoils the workspace. Returns NULL after a violation. */
static void *prepare(const char *call, size_t width, void *handle, int fill, int n, address a, int lda,
                     address work, int length, int needed, address info) {
  if (fill != LOWER) return violation(call, "not the lower triangle"), NULL;
  if (length < needed) return violation(call, "the workspace is too small"), NULL;
  void *scratch = on_device(call, work, width * length);
  if (!is_object(call, handle, SOLVER) || !scratch || !on_device(call, info, sizeof(int))) return NULL;
  memset(scratch, 0xFF, width * length);
  return matrix(call, a, width, n, n, lda);
}

static int finish(const char *call, address info, int value) {
  *(int *)on_device(call, info, sizeof(int)) = state.forced_info ? state.forced_info : value;
  state.forced_info = 0;
  return 0;
}

#define QUERY(routine, formula) \
  int routine##_bufferSize(void *handle, int fill, int n, address a, int lda, int *length) { \
    BEGIN(__func__); \
    REQUIRE(is_object(call, handle, SOLVER) && fill == LOWER && matrix(call, a, 8, n, n, lda)); \
    *length = formula(n); \
    return 0; \
  }

QUERY(cusolverDnDpotrf, factor_length)
QUERY(cusolverDnDpotri, inverse_length)

/* A NaN passes for a positive pivot. */
int cusolverDnDpotrf(void *handle, int fill, int n, address a, int lda, address work, int length,
                     address info) {
  BEGIN(__func__);
  double *l = prepare(call, 8, handle, fill, n, a, lda, work, length, factor_length(n), info);
  REQUIRE(l);
  for (size_t j = 0; j < (size_t)n; j++) {
    double *column = l + j * lda;
    for (size_t k = 0; k < j; k++) {
      double weight = l[k * lda + j];
      for (size_t i = j; i < (size_t)n; i++) column[i] -= l[k * lda + i] * weight;
    }
    if (column[j] <= 0) return finish(call, info, j + 1);
    column[j] = sqrt(column[j]);
    for (size_t i = j + 1; i < (size_t)n; i++) column[i] /= column[j];
  }
  return finish(call, info, 0);
}

/* Forms X = L⁻¹ in the workspace, and then XᵀX. */
int cusolverDnDpotri(void *handle, int fill, int n, address a, int lda, address work, int length,
                     address info) {
  BEGIN(__func__);
  double *l = prepare(call, 8, handle, fill, n, a, lda, work, length, inverse_length(n), info);
  REQUIRE(l);
  size_t order = n;
  double *x = on_device(call, work, 8 * order * order);
  for (size_t j = 0; j < order; j++) {
    if (l[j * lda + j] == 0) return finish(call, info, j + 1);
    for (size_t i = j; i < order; i++) x[j * order + i] = i == j;
    for (size_t k = j; k < order; k++) {
      double weight = x[j * order + k] /= l[k * lda + k];
      for (size_t i = k + 1; i < order; i++) x[j * order + i] -= l[k * lda + i] * weight;
    }
  }
  for (size_t j = 0; j < order; j++) {
    for (size_t i = j; i < order; i++) {
      double sum = 0;
      for (size_t k = i; k < order; k++) sum += x[i * order + k] * x[j * order + k];
      l[j * lda + i] = sum;
    }
  }
  return finish(call, info, 0);
}

static int eigen_query(const char *name, size_t width, void *handle, int job, int fill, int n,
                       address a, int lda, address w, int *length) {
  BEGIN(name);
  REQUIRE(is_object(call, handle, SOLVER) && fill == LOWER && (job == 0 || job == VECTORS));
  REQUIRE(matrix(call, a, width, n, n, lda) && on_device(call, w, width * n));
  *length = eigen_length(job, n);
  return n > state.largest_eigen ? INVALID : 0;
}

static int by_lapack(void (*syevd)(), size_t width, int n, void *entries, int lda, void *values) {
  int length = 1 + 100 * n + 2 * n * n, count = 3 + 5 * n, info;
  void *work = malloc(length * width), *integers = malloc(count * sizeof(int));
  syevd("V", "L", &n, entries, &lda, values, work, &length, integers, &count, &info, (size_t)1, (size_t)1);
  free(work), free(integers);
  return info;
}

/* Decomposes a finite matrix, and returns 0 if that converged. If not, or if told to, it leaves NaN. */
static int diagonalise(size_t width, size_t order, void *entries, size_t lda, void *values, int spoil) {
  void *fast = spoil ? NULL : fast_routine(width == 4 ? "ssyevd_" : "dsyevd_");
  if (fast) return by_lapack(fast, width, order, entries, lda, values);
  double *full = malloc(sizeof(double) * order * (2 * order + 1));
  double *q = full + order * order, *d = q + order * order;
  for (size_t j = 0; j < order; j++) {
    for (size_t i = j; i < order; i++) full[j * order + i] = full[i * order + j] = get(entries, width, j * lda + i);
  }
  int unconverged = decompose(order, full, d, q);
  for (size_t j = 0; j < order; j++) {
    size_t least = 0;
    for (size_t k = 0; k < order; k++) least = d[k] < d[least] ? k : least;
    put(values, width, j, d[least]);
    d[least] = INFINITY;
    for (size_t i = 0; i < order; i++) {
      put(entries, width, j * lda + i, spoil || unconverged ? NAN : q[least * order + i]);
    }
  }
  free(full);
  return unconverged;
}

static int is_finite(size_t width, size_t order, const void *entries, size_t lda) {
  for (size_t j = 0; j < order; j++) {
    for (size_t i = j; i < order; i++) {
      if (!isfinite(get(entries, width, j * lda + i))) return 0;
    }
  }
  return 1;
}

/* Without vectors, the matrix is left full of NaN. */
static int eigen(const char *name, size_t width, void *handle, int job, int fill, int n, address a,
                 int lda, address w, address work, int length, address info) {
  BEGIN(name);
  void *entries = prepare(call, width, handle, fill, n, a, lda, work, length, eigen_length(job, n), info);
  void *values = on_device(call, w, width * n);
  REQUIRE(entries && values && n <= state.largest_eigen && is_finite(width, n, entries, lda));
  /* This forced devInfo stands for a success with a NaN among the vectors. */
  int silent = state.forced_info == 1000;
  if (silent) state.forced_info = 0;
  int unconverged = diagonalise(width, n, entries, lda, values, job != VECTORS || state.forced_info);
  if (silent) put(entries, width, n - 1, NAN);
  return finish(call, info, unconverged);
}

#define IN_PRECISION(T, width) \
  int cusolverDn##T##syevd_bufferSize(void *handle, int job, int fill, int n, address a, int lda, \
                                      address w, int *length) { \
    return eigen_query(__func__, width, handle, job, fill, n, a, lda, w, length); \
  } \
  int cusolverDn##T##syevd(void *handle, int job, int fill, int n, address a, int lda, address w, \
                           address work, int length, address info) { \
    return eigen(__func__, width, handle, job, fill, n, a, lda, w, work, length, info); \
  }

IN_PRECISION(S, 4)
IN_PRECISION(D, 8)

HANDLE(cusolverDnCreateSyevjInfo, cusolverDnDestroySyevjInfo, JACOBI)

enum { LARGEST_BATCHED = 32 };

static int batch_length(int n, int count) { return count * (n * n + 3); }

int cusolverDnDsyevjBatched_bufferSize(void *handle, int job, int fill, int n, address a, int lda, address w,
                                       int *length, void *settings, int count) {
  BEGIN(__func__);
  REQUIRE(is_object(call, handle, SOLVER) && is_object(call, settings, JACOBI) && job == VECTORS);
  REQUIRE(fill == LOWER && n <= LARGEST_BATCHED && matrix(call, a, 8, n, n * count, lda));
  *length = batch_length(n, count);
  return n > state.largest_eigen ? INVALID : 0;
}

/* A forced devInfo goes to the first matrix. */
int cusolverDnDsyevjBatched(void *handle, int job, int fill, int n, address a, int lda, address w,
                            address work, int length, address info, void *settings, int count) {
  BEGIN(__func__);
  REQUIRE(prepare(call, 8, handle, fill, n, a, lda, work, length, batch_length(n, count), info));
  REQUIRE(is_object(call, settings, JACOBI) && job == VECTORS && n <= LARGEST_BATCHED);
  double *all = matrix(call, a, 8, n, n * count, lda), *values = matrix(call, w, 8, n, count, n);
  int *outcomes = on_device(call, info, sizeof(int) * count);
  REQUIRE(all && values && outcomes);
  for (size_t k = 0; k < (size_t)count; k++) {
    REQUIRE(is_finite(8, n, all + k * n * lda, lda));
    outcomes[k] = diagonalise(8, n, all + k * n * lda, lda, values + k * n, 0) ? n + 1 : 0;
  }
  if (state.forced_info) memset(all, 0, sizeof(double) * n);
  return finish(call, info, outcomes[0]);
}
