/* The counts, injected failures and violations, and the way to them through JNI. */
#include <dlfcn.h>
#include <jni.h>
#include <stdio.h>
#include <time.h>

#include "device.h"

#define DEFAULTS .driver_version = 12060, .largest_eigen = 26000, .capacity = (size_t)1 << 30
struct state state = {DEFAULTS};

static struct entry {
  char name[64];
  long calls;
  int status;
} entries[128];
static int known;
static char violations[4096];

static struct entry *entry(const char *name) {
  for (int i = 0; i < known; i++) {
    if (strcmp(entries[i].name, name) == 0) return &entries[i];
  }
  snprintf(entries[known].name, sizeof entries->name, "%s", name);
  return &entries[known++];
}

int count_call(const char *name) {
  struct entry *found = entry(name);
  int status = found->status;
  found->calls++;
  found->status = 0;
  return status;
}

int violation(const char *call, const char *what) {
  size_t length = strlen(violations);
  snprintf(violations + length, sizeof violations - length, "%s: %s\n", call, what);
  return 0;
}

long now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1000000000L + time.tv_nsec;
}

void *fast_routine(const char *name) {
  void *library = dlopen("libopenblas.so.0", RTLD_LAZY | RTLD_NOLOAD);
  return library ? dlsym(library, name) : NULL;
}

static struct entry *named(JNIEnv *java, jstring name) {
  const char *text = (*java)->GetStringUTFChars(java, name, NULL);
  struct entry *found = entry(text);
  (*java)->ReleaseStringUTFChars(java, name, text);
  return found;
}

#define NATIVE(type, name, ...) \
  JNIEXPORT type JNICALL Java_org_somm_cuda_StandIns_##name(JNIEnv *java, jclass owner, ##__VA_ARGS__)

NATIVE(void, reset) {
  state = (struct state){DEFAULTS, .used = state.used, .live = state.live};
  memset(entries, 0, sizeof entries);
  known = 0;
}

NATIVE(jstring, takeViolations) {
  jstring text = (*java)->NewStringUTF(java, violations);
  violations[0] = 0;
  return text;
}

NATIVE(jstring, called) {
  char names[sizeof entries] = "";
  for (int i = 0; i < known; i++) {
    if (entries[i].calls) strcat(strcat(names, entries[i].name), "\n");
  }
  return (*java)->NewStringUTF(java, names);
}

NATIVE(jlong, calls, jstring name) { return named(java, name)->calls; }
NATIVE(jlong, bytesMoved) { return state.moved; }
NATIVE(jlong, bytesUsed) { return state.used; }
NATIVE(jint, live) { return state.live; }
NATIVE(void, failNext, jstring name, jint status) { named(java, name)->status = status; }
NATIVE(void, forceNextInfo, jint info) { state.forced_info = info; }
NATIVE(void, setCapacity, jlong bytes) { state.capacity = bytes; }
NATIVE(void, setDriverVersion, jint version) { state.driver_version = version; }
NATIVE(void, setLargestEigen, jint order) { state.largest_eigen = order; }

/* The benchmark of traffic reads the same counts. */
#define PROBE(type, name, ...) \
  JNIEXPORT type JNICALL Java_org_somm_bench_traffic_Probe_##name(JNIEnv *java, jclass owner, ##__VA_ARGS__)

PROBE(jlong, bytesMoved) { return state.moved; }
PROBE(jlong, nanosecondsInside) { return state.nanoseconds; }
PROBE(void, prepare, jlong bytes) { state.capacity = bytes, state.shares_workspaces = 1; }
