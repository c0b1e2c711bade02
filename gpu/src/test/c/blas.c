/* Stands in for libcublas, in its default mode: factors such as alpha are on the host. */
#include "device.h"

enum { INVALID = 7, NON_UNIT = 0 };

HANDLE(cublasCreate_v2, cublasDestroy_v2, BLAS)

#define IS_FLAG(value) ((value) == 0 || (value) == 1)

/* Returns op(a), of the given shape, as doubles without padding. */
static double *operand(const void *a, size_t width, int transposed, int rows, int columns, size_t ld) {
  double *copy = malloc(sizeof(double) * rows * columns);
  for (size_t j = 0; j < (size_t)columns; j++) {
    for (size_t i = 0; i < (size_t)rows; i++) {
      copy[j * rows + i] = get(a, width, transposed ? i * ld + j : j * ld + i);
    }
  }
  return copy;
}

static int product(const char *name, size_t width, int lower_only, void *handle, int op_a, int op_b,
                   int m, int n, int k, const void *alpha, address a, int lda, address b, int ldb,
                   const void *beta, address c, int ldc) {
  BEGIN(name);
  REQUIRE(is_object(call, handle, BLAS) && on_host(call, alpha) && on_host(call, beta));
  REQUIRE(IS_FLAG(op_a) && IS_FLAG(op_b) && c != a && c != b);
  void *first = matrix(call, a, width, op_a ? k : m, op_a ? m : k, lda);
  void *second = matrix(call, b, width, op_b ? n : k, op_b ? k : n, ldb);
  void *out = matrix(call, c, width, m, n, ldc);
  REQUIRE(first && second && out);
  void (*fast)() = fast_routine(lower_only ? "dsyrk_" : width == 4 ? "sgemm_" : "dgemm_");
  const char *flag_a = op_a ? "T" : "N", *flag_b = op_b ? "T" : "N";
  if (fast && lower_only) return fast("L", flag_a, &n, &k, alpha, first, &lda, beta, out, &ldc), 0;
  if (fast) return fast(flag_a, flag_b, &m, &n, &k, alpha, first, &lda, second, &ldb, beta, out, &ldc), 0;
  double *left = operand(first, width, op_a, m, k, lda);
  double *right = operand(second, width, op_b, k, n, ldb);
  double *sum = malloc(sizeof(double) * m);
  double factor = get(alpha, width, 0), keep = get(beta, width, 0);
  for (size_t j = 0; j < (size_t)n; j++) {
    memset(sum, 0, sizeof(double) * m);
    for (size_t l = 0; l < (size_t)k && factor != 0; l++) {
      double weight = right[j * k + l];
      for (size_t i = 0; i < (size_t)m; i++) sum[i] += left[l * m + i] * weight;
    }
    for (size_t i = lower_only ? j : 0; i < (size_t)m; i++) {
      double old = keep == 0 ? 0 : keep * get(out, width, j * ldc + i);
      put(out, width, j * ldc + i, factor * sum[i] + old);
    }
  }
  free(left), free(right), free(sum);
  return 0;
}

static int scale_lines(const char *name, size_t width, void *handle, int side, int m, int n, address a,
                      int lda, address x, int step, address c, int ldc) {
  BEGIN(name);
  REQUIRE(is_object(call, handle, BLAS) && IS_FLAG(side) && (a != c || lda == ldc));
  void *in = matrix(call, a, width, m, n, lda), *out = matrix(call, c, width, m, n, ldc);
  void *weights = matrix(call, x, width, 1, side == LEFT ? m : n, step);
  REQUIRE(in && out && weights);
  for (size_t j = 0; j < (size_t)n; j++) {
    for (size_t i = 0; i < (size_t)m; i++) {
      double weight = get(weights, width, (side == LEFT ? i : j) * step);
      put(out, width, j * ldc + i, weight * get(in, width, j * lda + i));
    }
  }
  return 0;
}

#define IN_PRECISION(T, width) \
  int cublas##T##gemm_v2(void *handle, int op_a, int op_b, int m, int n, int k, const void *alpha, \
                         address a, int lda, address b, int ldb, const void *beta, address c, int ldc) { \
    return product(__func__, width, 0, handle, op_a, op_b, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc); \
  } \
  int cublas##T##dgmm(void *handle, int side, int m, int n, address a, int lda, address x, int step, \
                      address c, int ldc) { \
    return scale_lines(__func__, width, handle, side, m, n, a, lda, x, step, c, ldc); \
  }

IN_PRECISION(S, 4)
IN_PRECISION(D, 8)

int cublasDsyrk_v2(void *handle, int fill, int op, int n, int k, const double *alpha, address a,
                   int lda, const double *beta, address c, int ldc) {
  const char *call = __func__;
  REQUIRE(fill == LOWER);
  return product(call, 8, 1, handle, op, !op, n, n, k, alpha, a, lda, a, lda, beta, c, ldc);
}

/* Overwrites x with the solution of op(L)·y = x. */
static void substitute(const double *l, size_t ld, int n, int transposed, double *x, size_t step) {
  for (int j = 0; j < n && !transposed; j++) {
    x[j * step] /= l[j * ld + j];
    for (int i = j + 1; i < n; i++) x[i * step] -= l[j * ld + i] * x[j * step];
  }
  for (int j = n - 1; j >= 0 && transposed; j--) {
    for (int i = j + 1; i < n; i++) x[j * step] -= l[j * ld + i] * x[i * step];
    x[j * step] /= l[j * ld + j];
  }
}

int cublasDtrsv_v2(void *handle, int fill, int op, int diagonal, int n, address a, int lda, address x,
                   int step) {
  BEGIN(__func__);
  REQUIRE(is_object(call, handle, BLAS) && fill == LOWER && diagonal == NON_UNIT && IS_FLAG(op));
  double *l = matrix(call, a, 8, n, n, lda), *entries = matrix(call, x, 8, 1, n, step);
  REQUIRE(l && entries);
  substitute(l, lda, n, op, entries, step);
  return 0;
}

int cublasDtrsm_v2(void *handle, int side, int fill, int op, int diagonal, int m, int n,
                   const double *alpha, address a, int lda, address b, int ldb) {
  BEGIN(__func__);
  REQUIRE(is_object(call, handle, BLAS) && fill == LOWER && diagonal == NON_UNIT);
  REQUIRE(IS_FLAG(side) && IS_FLAG(op) && on_host(call, alpha) && *alpha == 1);
  int order = side == LEFT ? m : n;
  double *l = matrix(call, a, 8, order, order, lda), *x = matrix(call, b, 8, m, n, ldb);
  REQUIRE(l && x);
  for (size_t j = 0; j < (size_t)n && side == LEFT; j++) substitute(l, lda, m, op, x + j * ldb, 1);
  for (size_t i = 0; i < (size_t)m && side != LEFT; i++) substitute(l, lda, n, !op, x + i, ldb);
  return 0;
}
