/* Stands in for libcublas's operations on vectors. */
#include <math.h>

#include "device.h"

enum { INVALID = 7 };

static int scale(const char *name, size_t width, void *handle, int n, const void *alpha, address x,
                 int step) {
  BEGIN(name);
  void *entries = matrix(call, x, width, 1, n, step);
  REQUIRE(is_object(call, handle, BLAS) && on_host(call, alpha) && entries);
  for (size_t i = 0; i < (size_t)n; i++) {
    put(entries, width, i * step, get(alpha, width, 0) * get(entries, width, i * step));
  }
  return 0;
}

static int sum(const char *name, size_t width, void *handle, int n, address x, int step, void *result) {
  BEGIN(name);
  void *entries = matrix(call, x, width, 1, n, step);
  REQUIRE(is_object(call, handle, BLAS) && entries && on_host(call, result));
  double total = 0;
  for (size_t i = 0; i < (size_t)n; i++) total += fabs(get(entries, width, i * step));
  put(result, width, 0, total);
  return 0;
}

#define IN_PRECISION(T, width) \
  int cublas##T##scal_v2(void *handle, int n, const void *alpha, address x, int step) { \
    return scale(__func__, width, handle, n, alpha, x, step); \
  } \
  int cublas##T##asum_v2(void *handle, int n, address x, int step, void *result) { \
    return sum(__func__, width, handle, n, x, step, result); \
  }

IN_PRECISION(S, 4)
IN_PRECISION(D, 8)

int cublasDcopy_v2(void *handle, int n, address x, int step_x, address y, int step_y) {
  BEGIN(__func__);
  double *from = matrix(call, x, 8, 1, n, step_x), *to = matrix(call, y, 8, 1, n, step_y);
  REQUIRE(is_object(call, handle, BLAS) && from && to);
  for (size_t i = 0; i < (size_t)n; i++) to[i * step_y] = from[i * step_x];
  return 0;
}

/* A device rounds the product and the sum together. */
int cublasDaxpy_v2(void *handle, int n, const double *alpha, address x, int step_x, address y, int step_y) {
  BEGIN(__func__);
  double *from = matrix(call, x, 8, 1, n, step_x), *to = matrix(call, y, 8, 1, n, step_y);
  REQUIRE(is_object(call, handle, BLAS) && on_host(call, alpha) && from && to && x != y);
  for (size_t i = 0; i < (size_t)n; i++) to[i * step_y] = fma(*alpha, from[i * step_x], to[i * step_y]);
  return 0;
}

int cublasDdot_v2(void *handle, int n, address x, int step_x, address y, int step_y, double *result) {
  BEGIN(__func__);
  double *first = matrix(call, x, 8, 1, n, step_x), *second = matrix(call, y, 8, 1, n, step_y);
  REQUIRE(is_object(call, handle, BLAS) && first && second && on_host(call, result));
  double total = 0;
  for (size_t i = 0; i < (size_t)n; i++) total += first[i * step_x] * second[i * step_y];
  *result = total;
  return 0;
}

/* The position counts from 1. */
int cublasIdamax_v2(void *handle, int n, address x, int step, int *result) {
  BEGIN(__func__);
  double *entries = matrix(call, x, 8, 1, n, step);
  REQUIRE(is_object(call, handle, BLAS) && entries && on_host(call, result));
  size_t best = 0;
  for (size_t i = 1; i < (size_t)n; i++) best = fabs(entries[i * step]) > fabs(entries[best * step]) ? i : best;
  *result = best + 1;
  return 0;
}
