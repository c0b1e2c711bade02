/* Stands in for libcuda: two devices, their primary contexts and their memory. */
#include <stdio.h>

#include "device.h"

enum { INVALID = 1, OUT_OF_MEMORY = 2, NO_DEVICE = 100 };

/* An address is a tag, the number of an allocation and an offset. No number is used twice. */
enum { TAG = 0xD5, TAG_SHIFT = 56, NUMBER_SHIFT = 34, NUMBERS = 1 << (TAG_SHIFT - NUMBER_SHIFT) };

static struct allocation {
  char *storage;
  size_t bytes;
  int device;
} allocations[NUMBERS];
static size_t allocated;

static int visible[DEVICES], visible_count = -1;
static int holds[DEVICES];
static __thread int *current;

int current_device(const char *call) {
  if (!current || !*current) return violation(call, "no context on this thread") - 1;
  return (int)(current - holds);
}

static struct allocation *allocation_of(address start) {
  return &allocations[(start >> NUMBER_SHIFT) % NUMBERS];
}

static size_t offset_of(address start) { return start % ((address)1 << NUMBER_SHIFT); }

void *on_device(const char *call, address start, size_t bytes) {
  struct allocation *found = allocation_of(start);
  int device = current_device(call);
  const char *fault = start >> TAG_SHIFT != TAG                  ? "not a device pointer"
                      : !found->storage                          ? "freed memory"
                      : found->device != device                  ? "memory of another context"
                      : offset_of(start) + bytes > found->bytes ? "out of bounds"
                                                                 : NULL;
  if (fault) violation(call, fault);
  return fault ? NULL : found->storage + offset_of(start);
}

address end_of_allocation(address within) {
  return within - offset_of(within) + allocation_of(within)->bytes;
}

int on_host(const char *call, const void *pointer) {
  return (pointer && (address)pointer >> TAG_SHIFT != TAG) || violation(call, "not a host pointer");
}

int create_object(const char *call, void **object, enum kind kind, size_t bytes) {
  int device = current_device(call);
  if (device < 0) return 0;
  *object = calloc(1, bytes);
  *(struct object *)*object = (struct object){kind, device};
  state.live++;
  return 1;
}

int is_object(const char *call, const void *object, enum kind kind) {
  const struct object *head = object;
  return (head && head->kind == kind && head->device == current_device(call)) ||
         violation(call, "not a live handle of this context");
}

/* The storage stays, so that a later use is caught. */
int destroy_object(const char *call, void *object, enum kind kind) {
  if (!is_object(call, object, kind)) return 0;
  ((struct object *)object)->kind = 0;
  state.live--;
  return 1;
}

int cuDriverGetVersion(int *version) {
  BEGIN(__func__);
  *version = state.driver_version;
  return 0;
}

/* As in the real driver, the list of visible devices ends at its first bad member. */
int cuInit(unsigned flags) {
  BEGIN(__func__);
  REQUIRE(flags == 0);
  const char *list = getenv("CUDA_VISIBLE_DEVICES");
  int read = sscanf(list ? list : "0,1", "%d,%d", &visible[0], &visible[1]);
  for (visible_count = 0; visible_count < read; visible_count++) {
    if (visible[visible_count] < 0 || visible[visible_count] >= DEVICES) break;
  }
  return visible_count ? 0 : NO_DEVICE;
}

int cuDeviceGetCount(int *count) {
  BEGIN(__func__);
  REQUIRE(visible_count > 0);
  *count = visible_count;
  return 0;
}

int cuDeviceGet(int *device, int ordinal) {
  BEGIN(__func__);
  REQUIRE(ordinal >= 0 && ordinal < visible_count);
  *device = visible[ordinal];
  return 0;
}

int cuDeviceGetName(char *name, int length, int device) {
  BEGIN(__func__);
  snprintf(name, length, "Stand-in %c", 'A' + device);
  return 0;
}

int cuDeviceTotalMem_v2(size_t *bytes, int device) {
  BEGIN(__func__);
  *bytes = state.capacity;
  return 0;
}

int cuDevicePrimaryCtxRetain(int **context, int device) {
  BEGIN(__func__);
  *context = &holds[device];
  holds[device]++;
  state.live++;
  return 0;
}

int cuDevicePrimaryCtxRelease_v2(int device) {
  const char *call = __func__;
  REQUIRE(holds[device] > 0);
  holds[device]--;
  state.live--;
  return count_call(call);
}

int cuCtxSetCurrent(int *context) {
  current = context;
  return count_call(__func__);
}

int cuMemGetInfo_v2(size_t *free_bytes, size_t *total) {
  BEGIN(__func__);
  REQUIRE(current_device(call) >= 0);
  *free_bytes = state.capacity > state.used ? state.capacity - state.used : 0;
  *total = state.capacity;
  return 0;
}

/* New memory is full of NaN, in either precision. */
int cuMemAlloc_v2(address *start, size_t bytes) {
  BEGIN(__func__);
  int device = current_device(call);
  REQUIRE(device >= 0 && bytes > 0 && allocated < NUMBERS);
  if (state.used + bytes > state.capacity) return OUT_OF_MEMORY;
  allocations[allocated] = (struct allocation){memset(malloc(bytes), 0xFF, bytes), bytes, device};
  *start = (address)TAG << TAG_SHIFT | allocated++ << NUMBER_SHIFT;
  state.used += bytes;
  state.live++;
  return 0;
}

int cuMemFree_v2(address start) {
  TIMED;
  const char *call = __func__;
  REQUIRE(on_device(call, start, 0) && offset_of(start) == 0);
  struct allocation *found = allocation_of(start);
  free(found->storage);
  found->storage = NULL;
  state.used -= found->bytes;
  state.live--;
  return count_call(call);
}

int cuMemcpyHtoD_v2(address to, const void *from, size_t bytes) {
  BEGIN(__func__);
  void *storage = on_device(call, to, bytes);
  REQUIRE(storage && on_host(call, from));
  memcpy(storage, from, bytes);
  state.moved += bytes;
  return 0;
}

int cuMemcpyDtoH_v2(void *to, address from, size_t bytes) {
  BEGIN(__func__);
  void *storage = on_device(call, from, bytes);
  REQUIRE(storage && on_host(call, to));
  memcpy(to, storage, bytes);
  state.moved += bytes;
  return 0;
}

int cuMemcpyDtoD_v2(address to, address from, size_t bytes) {
  BEGIN(__func__);
  void *target = on_device(call, to, bytes), *source = on_device(call, from, bytes);
  REQUIRE(target && source && (to + bytes <= from || from + bytes <= to));
  memcpy(target, source, bytes);
  return 0;
}

int cuMemsetD8_v2(address start, unsigned char value, size_t bytes) {
  BEGIN(__func__);
  void *storage = on_device(call, start, bytes);
  REQUIRE(storage);
  memset(storage, value, bytes);
  return 0;
}

int cuMemAllocHost_v2(void **storage, size_t bytes) {
  BEGIN(__func__);
  REQUIRE(current_device(call) >= 0);
  *storage = malloc(bytes);
  state.live++;
  return 0;
}

int cuMemFreeHost(void *storage) {
  free(storage);
  state.live--;
  return count_call(__func__);
}
