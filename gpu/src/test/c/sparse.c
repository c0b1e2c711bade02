/* Stands in for libcusparse: products with matrices in compressed rows. */
#include "device.h"

enum { INVALID = 3, FLOAT = 0, DOUBLE = 1, INDEX_32 = 2, CSR_REPEATABLE = 3, BY_ROWS = 2, MANY_REPEATABLE = 12 };

struct rows {
  struct object head;
  int64_t rows, columns, entries;
  address starts, indices, values;
  int type;
};

struct vector {
  struct object head;
  int64_t length;
  address values;
  int type;
};

HANDLE(cusparseCreate, cusparseDestroy, SPARSE)

int cusparseCreateConstCsr(struct rows **a, int64_t rows, int64_t columns, int64_t entries,
                           address starts, address indices, address values, int start_type,
                           int index_type, int base, int type) {
  BEGIN(__func__);
  REQUIRE(start_type == INDEX_32 && index_type == INDEX_32 && base == 0);
  REQUIRE((type == FLOAT || type == DOUBLE) && entries <= rows * columns);
  REQUIRE(create_object(call, (void **)a, SPARSE_MATRIX, sizeof **a));
  **a = (struct rows){(*a)->head, rows, columns, entries, starts, indices, values, type};
  return 0;
}

int cusparseCreateDnVec(struct vector **v, int64_t length, address values, int type) {
  BEGIN(__func__);
  REQUIRE(create_object(call, (void **)v, DENSE_VECTOR, sizeof **v));
  **v = (struct vector){(*v)->head, length, values, type};
  return 0;
}

int cusparseDestroySpMat(void *a) {
  return destroy_object(__func__, a, SPARSE_MATRIX) ? count_call(__func__) : INVALID;
}

int cusparseDestroyDnVec(void *v) {
  return destroy_object(__func__, v, DENSE_VECTOR) ? count_call(__func__) : INVALID;
}

static size_t workspace_bytes(const struct rows *a) { return 8 + a->entries / 8 * (a->type + 1); }

static int check(const char *call, void *handle, int op, const void *alpha, const struct rows *a,
                 const struct vector *x, const void *beta, const struct vector *y, int type,
                 int algorithm) {
  REQUIRE(is_object(call, handle, SPARSE) && is_object(call, a, SPARSE_MATRIX));
  REQUIRE(is_object(call, x, DENSE_VECTOR) && is_object(call, y, DENSE_VECTOR));
  REQUIRE(on_host(call, alpha) && on_host(call, beta) && op == 0 && algorithm == CSR_REPEATABLE);
  REQUIRE(a->type == type && x->type == type && y->type == type);
  REQUIRE(x->length == a->columns && y->length == a->rows && x->values != y->values);
  return 0;
}

int cusparseSpMV_bufferSize(void *handle, int op, const void *alpha, const struct rows *a,
                            const struct vector *x, const void *beta, const struct vector *y, int type,
                            int algorithm, size_t *bytes) {
  BEGIN(__func__);
  REQUIRE(check(call, handle, op, alpha, a, x, beta, y, type, algorithm) == 0);
  *bytes = workspace_bytes(a);
  return 0;
}

/* Sets Y ← alpha·A·X + beta·Y for rows of the given length. The old Y is read even if beta is 0. */
static int multiply(const char *call, const void *alpha, const struct rows *a, address x, const void *beta,
                    address y, int64_t length, address work) {
  size_t width = a->type == FLOAT ? 4 : 8;
  int *starts = on_device(call, a->starts, 4 * (a->rows + 1));
  int *indices = on_device(call, a->indices, 4 * a->entries);
  void *values = on_device(call, a->values, width * a->entries);
  void *in = on_device(call, x, width * a->columns * length);
  void *out = on_device(call, y, width * a->rows * length);
  void *scratch = on_device(call, work, workspace_bytes(a));
  REQUIRE(starts && indices && values && in && out && scratch);
  REQUIRE(starts[0] == 0 && starts[a->rows] == a->entries);
  /* A workspace is new, or has served only a matrix like this one. */
  int64_t mark = ((a->rows * 1000003 + a->columns) * 1000003 + a->entries) * 2 + a->type;
  REQUIRE(state.shares_workspaces || *(int64_t *)scratch == -1 || *(int64_t *)scratch == mark);
  *(int64_t *)memset(scratch, 0xFF, workspace_bytes(a)) = mark;
  for (int64_t at = 0; at < a->rows * length; at++) {
    int64_t i = at / length;
    double sum = 0;
    REQUIRE(starts[i] <= starts[i + 1] && starts[i + 1] <= a->entries);
    for (int k = starts[i]; k < starts[i + 1]; k++) {
      REQUIRE(indices[k] >= 0 && indices[k] < a->columns);
      sum += get(values, width, k) * get(in, width, indices[k] * length + at - i * length);
    }
    put(out, width, at, get(alpha, width, 0) * sum + get(beta, width, 0) * get(out, width, at));
  }
  return 0;
}

int cusparseSpMV(void *handle, int op, const void *alpha, const struct rows *a, const struct vector *x,
                 const void *beta, const struct vector *y, int type, int algorithm, address work) {
  BEGIN(__func__);
  REQUIRE(check(call, handle, op, alpha, a, x, beta, y, type, algorithm) == 0);
  return multiply(call, alpha, a, x->values, beta, y->values, 1, work);
}

struct dense {
  struct object head;
  int64_t rows, columns;
  address values;
};

int cusparseCreateDnMat(struct dense **m, int64_t rows, int64_t columns, int64_t ld, address values, int type,
                        int order) {
  BEGIN(__func__);
  REQUIRE(type == DOUBLE && order == BY_ROWS && ld == columns);
  REQUIRE(create_object(call, (void **)m, DENSE_MATRIX, sizeof **m));
  **m = (struct dense){(*m)->head, rows, columns, values};
  return 0;
}

int cusparseDestroyDnMat(void *m) {
  return destroy_object(__func__, m, DENSE_MATRIX) ? count_call(__func__) : INVALID;
}

static int check_many(const char *call, void *handle, int ops, const void *alpha, const struct rows *a,
                      const struct dense *x, const void *beta, const struct dense *y, int type, int algorithm) {
  REQUIRE(is_object(call, handle, SPARSE) && is_object(call, a, SPARSE_MATRIX));
  REQUIRE(is_object(call, x, DENSE_MATRIX) && is_object(call, y, DENSE_MATRIX));
  REQUIRE(on_host(call, alpha) && on_host(call, beta) && ops == 0 && algorithm == MANY_REPEATABLE);
  REQUIRE(a->type == DOUBLE && type == DOUBLE && x->values != y->values);
  REQUIRE(x->rows == a->columns && y->rows == a->rows && x->columns == y->columns);
  return 0;
}

int cusparseSpMM_bufferSize(void *handle, int op_a, int op_x, const void *alpha, const struct rows *a,
                            const struct dense *x, const void *beta, const struct dense *y, int type,
                            int algorithm, size_t *bytes) {
  BEGIN(__func__);
  REQUIRE(check_many(call, handle, op_a | op_x, alpha, a, x, beta, y, type, algorithm) == 0);
  *bytes = workspace_bytes(a);
  return 0;
}

int cusparseSpMM(void *handle, int op_a, int op_x, const void *alpha, const struct rows *a,
                 const struct dense *x, const void *beta, const struct dense *y, int type, int algorithm,
                 address work) {
  BEGIN(__func__);
  REQUIRE(check_many(call, handle, op_a | op_x, alpha, a, x, beta, y, type, algorithm) == 0);
  return multiply(call, alpha, a, x->values, beta, y->values, x->columns, work);
}
