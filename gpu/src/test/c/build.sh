#!/bin/sh
# Builds the stand-ins. Its arguments are an existing folder for them, and the home of a JDK.
set -eu
folder=$(cd "$1" && pwd)
jni=$2/include
cd "$(dirname "$0")"

library() {
  name=$1
  shift
  gcc -shared -fPIC -O3 -march=native -ffp-contract=off -Wall \
    "-I$jni" "-I$jni/linux" "-Wl,-soname,$name" "$@" -lm -ldl -o "$folder/$name"
}

# Except in the driver, JCuda asks for symbols whose version is the library's name.
versioned() {
  echo "$1 { global: *; };" >"$folder/versions"
  library "$@" "-Wl,--version-script=$folder/versions" "$folder/libcuda.so.1"
}

library libcuda.so.1 driver.c module.c ledger.c
versioned libcublas.so.12 blas.c vectors.c
versioned libcusparse.so.12 sparse.c
versioned libcusolver.so.11 solver.c eigen.c
versioned libcusolverMg.so.11 multigpu.c
