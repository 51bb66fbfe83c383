# shellcheck shell=bash
# Sourced by .ci/run. Installs, under $TOOLS, an OpenCL device that runs on the CPU (PoCL) and NVIDIA's assembler and
# disassembler (ptxas and nvdisasm), and makes the tests fail instead of skip if any is missing.

# All come from conda-forge: Debian's PoCL 3.1 lacks the generic address space, and sm_120 needs CUDA 12.8.
if [ ! -e "$TOOLS/pocl/etc/OpenCL/vendors/pocl.icd" ]; then
  micromamba create --yes --quiet --prefix "$TOOLS/pocl" --channel conda-forge 'pocl-cpu>=7.1'
fi
if [ ! -x "$TOOLS/cuda/bin/nvdisasm" ]; then
  micromamba create --yes --quiet --prefix "$TOOLS/cuda" --channel conda-forge 'cuda-nvcc-tools>=12.9' cuda-nvdisasm
fi

# Only the OpenCL loader goes on the library path, so that PoCL's other libraries replace none of the system's.
mkdir -p "$TOOLS/opencl-loader"
ln -sf "$(realpath "$TOOLS/pocl/lib/libOpenCL.so.1")" "$TOOLS/opencl-loader/libOpenCL.so.1"

export LD_LIBRARY_PATH="$TOOLS/opencl-loader${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
export OCL_ICD_VENDORS="$TOOLS/pocl/etc/OpenCL/vendors"
export POCL_CACHE_DIR="$TOOLS/pocl-cache"
export IFDA_PTXAS="$TOOLS/cuda/bin/ptxas"
export IFDA_REQUIRE=opencl,ptxas,nvdisasm
