#!/bin/sh
# Prints the PTX of the kernels. It belongs in ../resources/org/somm/cuda/kernels.ptx, so that building
# somm needs no compiler for CUDA. Every driver for CUDA 12 takes this version and this architecture.
set -eu
cd "$(dirname "$0")"
clang-14 -x cuda --cuda-device-only --cuda-gpu-arch=sm_50 --cuda-path=/nonexistent -nocudainc -nocudalib \
  -Xclang -target-feature -Xclang +ptx60 -O2 -fno-unroll-loops -ffp-contract=off -Wall -S kernels.cu -o -
