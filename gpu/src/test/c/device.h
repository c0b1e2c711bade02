/*
 * What the stand-ins for the CUDA libraries share. They compute on the host, and refuse whatever a
 * device would refuse or get wrong. Each refusal is recorded as a violation, which fails the test.
 * They serve one thread at a time.
 */
#ifndef DEVICE_H
#define DEVICE_H

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* An address on the device. No x86-64 process can dereference one. */
typedef uint64_t address;

enum { DEVICES = 2, LOWER = 0, LEFT = 0 };
enum kind { BLAS = 1, SOLVER, SPARSE, MODULE, JACOBI, SPARSE_MATRIX, DENSE_VECTOR, DENSE_MATRIX };

/* What tests set and read. */
struct state {
  int driver_version;
  int forced_info;       /* the next devInfo, unless 0 */
  int shares_workspaces; /* sparse matrices may, as they did in the first release */
  int largest_eigen;     /* syevd refuses larger orders */
  size_t capacity, used; /* bytes of device memory */
  size_t moved;          /* bytes that crossed the bus, either way */
  long nanoseconds;      /* spent within the stand-ins */
  int live;              /* allocations, handles, descriptors and holds on a context */
};
extern struct state state;

/* Counts a call, and returns the status that a test has injected for it, or 0. */
int count_call(const char *name);

/* Records a violation, and returns 0. */
int violation(const char *call, const char *what);

/* Returns the device whose context is current on this thread, or -1 after a violation. */
int current_device(const char *call);

/* Returns the storage behind a range on the current device, or NULL after a violation. */
void *on_device(const char *call, address start, size_t bytes);

/* Returns the address after the last byte of a live allocation. */
address end_of_allocation(address within);

/* Returns a routine of OpenBLAS if the process has loaded that, or NULL. Large orders need its speed. */
void *fast_routine(const char *name);

/* Tells whether a pointer is the host's, with a violation if not. */
int on_host(const char *call, const void *pointer);

/* Handles and descriptors begin with this. They belong to the device that was current. */
struct object {
  enum kind kind;
  int device;
};
int create_object(const char *call, void **object, enum kind kind, size_t bytes);
int is_object(const char *call, const void *object, enum kind kind);
int destroy_object(const char *call, void *object, enum kind kind);

/* Each library defines INVALID as its status for a refused argument. */
#define REQUIRE(condition) \
  do { \
    if (!(condition)) return violation(call, "requires " #condition), INVALID; \
  } while (0)

long now(void);
static inline void stop_clock(const long *began) { state.nanoseconds += now() - *began; }

/* Counts the time until the function returns. */
#define TIMED __attribute__((cleanup(stop_clock))) const long began = now()

/* Begins a function, and returns from it with an injected status. */
#define BEGIN(name) \
  TIMED; \
  const char *call = name; \
  int injected = count_call(call); \
  if (injected) return injected

/* A release takes effect even if it is told to fail, so that leaks are the caller's alone. */
#define HANDLE(create, destroy, kind) \
  int create(void **handle) { \
    BEGIN(#create); \
    return create_object(call, handle, kind, sizeof(struct object)) ? 0 : INVALID; \
  } \
  int destroy(void *handle) { \
    return destroy_object(#destroy, handle, kind) ? count_call(#destroy) : INVALID; \
  }

/* Entries are floats or doubles, by their width in bytes. All arithmetic is in double. */
static inline double get(const void *entries, size_t width, size_t i) {
  return width == 4 ? ((const float *)entries)[i] : ((const double *)entries)[i];
}

static inline void put(void *entries, size_t width, size_t i, double value) {
  if (width == 4) {
    ((float *)entries)[i] = (float)value;
  } else {
    ((double *)entries)[i] = value;
  }
}

/* Returns the storage of a column-major matrix, or NULL after a violation. */
static inline void *matrix(const char *call, address a, size_t width, int rows, int columns, int ld) {
  if (rows < 1 || columns < 1 || ld < rows) {
    violation(call, "an empty matrix, or a leading dimension below the number of rows");
    return NULL;
  }
  return on_device(call, a, width * ((size_t)ld * (columns - 1) + rows));
}

#endif
