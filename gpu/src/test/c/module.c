/*
 * Stands in for the driver's modules. It runs the source of somm's kernels, thread after thread, and
 * checks each access. The PTX that was loaded gives the names and the types of the parameters.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>

#include "device.h"

enum { INVALID = 1, NOT_FOUND = 500, MOST_INTEGERS = 12, MOST_DOUBLES = 8 };

static long long thread;
static const char *running;

/* The entries that each use of AT has been shown to reach, which spares most lookups. */
static struct window {
  address start, end;
  char *storage;
} windows[64];

static void *look_up(struct window *window, address at, size_t width) {
  static double nowhere;
  char *storage = on_device(running, at, width);
  if (!storage) return &nowhere;
  *window = (struct window){at, end_of_allocation(at) - width, storage};
  return storage;
}

static inline void *checked(struct window *window, address at, size_t width) {
  return at >= window->start && at <= window->end ? window->storage + (at - window->start)
                                                  : look_up(window, at, width);
}

#define KERNEL void
#define THREAD thread
#define AT(array, i) \
  (*(__typeof__(array))checked(&windows[__COUNTER__], (address)(array) + (i) * sizeof *(array), sizeof *(array)))
#include "../../main/cuda/kernels.cu"
_Static_assert(__COUNTER__ <= sizeof windows / sizeof *windows, "a window for each use");

struct module {
  struct object head;
  char *text;
};

/* On x86-64, integers and doubles are passed apart from each other, so one type fits all kernels. */
#define INTEGERS(v) v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8], v[9], v[10], v[11]
#define DOUBLES(v) v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7]
typedef void kernel(long, long, long, long, long, long, long, long, long, long, long, long, double,
                    double, double, double, double, double, double, double);

struct function {
  struct module *module;
  kernel *code;
  char name[32], types[MOST_INTEGERS + MOST_DOUBLES + 1];
};

int cuModuleLoadData(struct module **module, const char *image) {
  BEGIN(__func__);
  REQUIRE(strstr(image, ".target sm_") && create_object(call, (void **)module, MODULE, sizeof **module));
  (*module)->text = strdup(image);
  return 0;
}

int cuModuleUnload(struct module *module) {
  if (!destroy_object(__func__, module, MODULE)) return INVALID;
  free(module->text);
  return count_call(__func__);
}

int cuModuleGetFunction(struct function **function, struct module *module, const char *name) {
  BEGIN(__func__);
  REQUIRE(is_object(call, module, MODULE));
  char head[64];
  snprintf(head, sizeof head, ".entry %s(", name);
  const char *at = strstr(module->text, head);
  kernel *code = dlsym(dlopen("libcuda.so.1", RTLD_LAZY | RTLD_NOLOAD), name);
  if (!at || !code) return NOT_FOUND;
  struct function *found = *function = calloc(1, sizeof *found);
  *found = (struct function){module, code};
  snprintf(found->name, sizeof found->name, "%s", name);
  const char *end = strchr(at, ')');
  for (size_t k = 0; (at = strstr(at + 1, ".param .")) && at < end; k++) {
    REQUIRE(k < sizeof found->types - 1 && strncmp(at + 9, "64", 2) == 0);
    found->types[k] = at[8];
  }
  return 0;
}

int cuLaunchKernel(struct function *function, unsigned blocks, unsigned blocks_y, unsigned blocks_z,
                   unsigned threads, unsigned threads_y, unsigned threads_z, unsigned shared,
                   void *stream, void **parameters, void **extra) {
  BEGIN(__func__);
  REQUIRE(is_object(call, function->module, MODULE) && !stream && !extra && shared == 0);
  REQUIRE(blocks > 0 && threads > 0 && threads <= 1024 && blocks_y * blocks_z * threads_y * threads_z == 1);
  long integers[MOST_INTEGERS] = {0};
  double doubles[MOST_DOUBLES] = {0};
  for (size_t k = 0, i = 0, d = 0; function->types[k]; k++) {
    REQUIRE(on_host(call, parameters[k]) && i < MOST_INTEGERS && d < MOST_DOUBLES);
    memcpy(function->types[k] == 'f' ? (void *)&doubles[d++] : &integers[i++], parameters[k], 8);
  }
  running = function->name;
  for (size_t k = 0; k < sizeof windows / sizeof *windows; k++) windows[k] = (struct window){1, 0};
  for (thread = 0; thread < (long long)blocks * threads; thread++) {
    function->code(INTEGERS(integers), DOUBLES(doubles));
  }
  return 0;
}
