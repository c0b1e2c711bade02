/*
 * The passes over entries that NVIDIA's libraries lack. After a change, compile.sh renews the PTX
 * that is shipped. The stand-ins compile this same file as C, with macros of their own.
 *
 * A kernel runs one thread for each i below its first argument. Matrices are column-major.
 */
#ifndef KERNEL
#define KERNEL extern "C" __attribute__((global)) void
#define THREAD \
  ((number)__nvvm_read_ptx_sreg_ctaid_x() * __nvvm_read_ptx_sreg_ntid_x() + __nvvm_read_ptx_sreg_tid_x())
#define AT(array, i) (array)[i]
#endif

typedef long long number;

#define EACH(i, count) \
  number i = THREAD; \
  if (i >= count) return

#define SQRT2 1.4142135623730951
#define HALF_SQRT2 0.7071067811865476

/* The position of an entry in the lower triangle, packed by columns. */
#define PACKED(order, row, column) ((column) * (2 * (order) - (column) - 1) / 2 + (row))

KERNEL narrow(number count, const double *from, float *to) {
  EACH(i, count);
  AT(to, i) = (float)AT(from, i);
}

KERNEL widen(number count, const float *from, double *to) {
  EACH(i, count);
  AT(to, i) = AT(from, i);
}

/* This and the next take either precision, as entries of one or two words. */
KERNEL keepLower(number count, number words, number order, const int *from, int *to) {
  EACH(i, count);
  number entry = i / words;
  AT(to, i) = entry % order >= entry / order ? AT(from, i) : 0;
}

KERNEL scatter(number count, number words, const int *places, const int *from, int *to) {
  EACH(i, count);
  AT(to, AT(places, i / words) * words + i % words) = AT(from, i);
}

/* Writes both triangles. */
KERNEL unpack(number count, number order, const double *packed, number offset, double *square) {
  EACH(i, count);
  number row = i % order, column = i / order;
  number at = row >= column ? PACKED(order, row, column) : PACKED(order, column, row);
  AT(square, i) = (row == column ? 1 : HALF_SQRT2) * AT(packed, offset + at);
}

/* Reads the lower triangle, or both if full. What is added may be null. */
KERNEL pack(number count, number order, const double *square, number full, const double *plus,
            double *packed, number offset) {
  EACH(i, count);
  number row = i % order, column = i / order, at = offset + PACKED(order, row, column);
  if (row < column) return;
  double entry = AT(square, i);
  if (row > column) entry = full ? HALF_SQRT2 * (entry + AT(square, row * order + column)) : SQRT2 * entry;
  AT(packed, at) = plus ? entry + AT(plus, at) : entry;
}

/* The PairWeights of the LinearFraction with the coefficients p, q, r and s. */
KERNEL weighPairs(number count, number order, number first, const double *values, double p, double q,
                  double r, double s, double base, double within, double *out) {
  EACH(i, count);
  number row = i % order;
  if (row >= first && row < first + count / order) {
    AT(out, i) = within;
    return;
  }
  double own = AT(values, first + i / order), other = AT(values, row);
  double w = own > other ? own / (own - other) : other / (other - own);
  AT(out, i) = (p * w + q * (1 - w)) / (r * w + s * (1 - w)) - base;
}

KERNEL transpose(number count, number rows, const double *from, double *to) {
  EACH(i, count);
  number columns = count / rows;
  AT(to, i) = AT(from, i % columns * rows + i / columns);
}

/* Entrywise.rotate, for as many columns of the side as the width, from the first on. */
KERNEL rotate(number count, number order, number width, const int *starts, const int *rows,
              const int *columns, const double *values, const double *transposed, const double *side,
              number first, double *out) {
  EACH(i, count);
  number j = i / order / width, own = (first + i / order % width) * order;
  double sum = 0;
  for (int k = AT(starts, j); k < AT(starts, j + 1); k++) {
    number r = AT(rows, k), c = AT(columns, k);
    sum += AT(values, k) * (AT(side, own + c) * AT(transposed, r * order + i % order) +
                            AT(side, own + r) * AT(transposed, c * order + i % order));
  }
  AT(out, i) = sum;
}

KERNEL weighRows(number count, number rows, const double *weights, number offset, double *a) {
  EACH(i, count);
  AT(a, i) *= __builtin_sqrt(__builtin_fabs(AT(weights, offset + i % rows)));
}

/* The rest serve a FactorIteration, whose matrices hold one row of the given rank after another. */
KERNEL rowDots(number count, number rank, const double *a, const double *b, double *out) {
  EACH(i, count);
  double sum = 0;
  for (number k = i * rank; k < (i + 1) * rank; k++) sum += AT(a, k) * AT(b, k);
  AT(out, i) = sum;
}

KERNEL sample(number count, number rank, const int *rows, const int *columns, const double *v,
              const double *factor, double *out) {
  EACH(t, count);
  number i = AT(rows, t) * rank, j = AT(columns, t) * rank;
  double sum = 0;
  for (number k = 0; k < rank; k++) sum += AT(v, i + k) * AT(factor, j + k) + AT(v, j + k) * AT(factor, i + k);
  AT(out, t) = sum;
}

KERNEL project(number count, number rank, const double *along, const double *factor, double shift,
               const double *inverses, const double *v, double *product) {
  EACH(i, count);
  AT(product, i) += shift / AT(inverses, i / rank) * AT(v, i) - AT(along, i / rank) * AT(factor, i);
}

KERNEL turn(number count, number rank, double weight, const double *inverses, const double *residual,
            double *v) {
  EACH(i, count);
  AT(v, i) = weight * AT(v, i) - AT(inverses, i / rank) * AT(residual, i);
}
