// A stand-in for libcuda.so.1: as much of CUDA's driver API as ILGPU calls, with one device, which is the CPU.
// A module is assembled by ptxas, to see that NVIDIA accepts it, and translated to C, to run it. Threads run last to
// first, so that a kernel which counts on their order goes wrong.
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SUCCESS, INVALID_VALUE, OUT_OF_MEMORY, INVALID_CONTEXT = 201, INVALID_PTX = 218, LAUNCH_FAILED = 719 };
static const size_t memory_bytes = (size_t)4 << 30;

static _Thread_local void *current_context;
static long launches;

// A real call needs a context on its thread, and after a failed launch all calls fail, even those that free memory.
// EMULATOR_LOSE_AFTER is the number of launches that succeed.
static int state(void) {
    const char *limit = getenv("EMULATOR_LOSE_AFTER");
    return !current_context ? INVALID_CONTEXT : limit && launches > atol(limit) ? LAUNCH_FAILED : SUCCESS;
}

int cuInit(unsigned flags) { return SUCCESS; }
int cuDriverGetVersion(int *version) { return *version = 13000, SUCCESS; }
int cuDeviceGetCount(int *count) { return *count = 1, SUCCESS; }
int cuDeviceGet(int *device, int ordinal) { return *device = ordinal, SUCCESS; }
int cuDeviceGetName(char *name, int room, int device) { return snprintf(name, room, "PTX emulator"), SUCCESS; }
int cuDeviceTotalMem_v2(size_t *bytes, int device) { return *bytes = memory_bytes, SUCCESS; }
int cuGetErrorString(int error, const char **text) {
    return *text = error == LAUNCH_FAILED ? "unspecified launch failure" : "the emulator refuses the call", SUCCESS;
}

// By CUdevice_attribute. The clock is a fiction, so fast that `auto` takes the device for any large job.
int cuDeviceGetAttribute(int *value, unsigned attribute, int device) {
    static const int values[128] = {
        [1] = 1024, 1024, 1024, 64, INT32_MAX, 65535, 65535, 49152, 65536, 32, // groups, grids, memories and warp
        [13] = INT32_MAX, [16] = 4, [39] = 1024, [75] = 9, [76] = 0,           // clock, multiprocessors and sm_90
    };
    return *value = attribute < 128 ? values[attribute] : 0, SUCCESS;
}

int cuCtxCreate_v2(void **context, unsigned flags, int device) {
    return current_context = *context = malloc(1), SUCCESS;
}
int cuCtxDestroy_v2(void *context) { return free(context), SUCCESS; }
int cuCtxSetCurrent(void *context) { return current_context = context, SUCCESS; }
int cuCtxGetCacheConfig(int *setting) { return *setting = 0, state(); }
int cuCtxGetSharedMemConfig(int *setting) { return *setting = 0, state(); }
int cuCtxSynchronize(void) { return state(); }
int cuStreamSynchronize(void *stream) { return state(); }
int cuMemGetInfo_v2(size_t *unused, size_t *total) { return *unused = *total = memory_bytes, state(); }
int cuMemFree_v2(void *address) { return free(address), state(); }

// New memory holds NaNs.
int cuMemAlloc_v2(void **address, size_t bytes) {
    return state() ? state() : !bytes ? INVALID_VALUE
        : posix_memalign(address, 256, bytes) ? OUT_OF_MEMORY : (memset(*address, 0xFF, bytes), SUCCESS);
}

int cuMemcpyAsync(void *to, const void *from, size_t bytes, void *stream) {
    return state() ? state() : (memcpy(to, from, bytes), SUCCESS);
}

int cuMemsetD8Async(void *to, unsigned char value, size_t bytes, void *stream) {
    return state() ? state() : (memset(to, value, bytes), SUCCESS);
}

int cuModuleLoadDataEx(void **module, const char *ptx, unsigned count, int *options, void **values) {
    char path[4096];
    snprintf(path, sizeof path, "%s/kernel-XXXXXX", BUILD);
    FILE *source = fdopen(mkstemp(path), "w");
    fputs(ptx, source);
    fclose(source);
    char command[3 * sizeof path];
    snprintf(command, sizeof command, "'%s/load' '%s'", SOURCE, path);
    *module = system(command) ? NULL : dlopen(strcat(path, ".so"), RTLD_NOW);
    return *module ? state() : INVALID_PTX;
}

int cuModuleGetFunction(void **function, void *module, const char *name) { return *function = module, state(); }
int cuModuleUnload(void *module) { return state(); }

int cuOccupancyMaxPotentialBlockSize(int *grid, int *group, void *function, void *sizer, size_t shared, int limit) {
    return *grid = 32, *group = limit ? limit : 1024, state();
}

// ILGPU passes the arguments as one buffer: extra is {1, the buffer, 2, the address of its size, 0}.
int cuLaunchKernel(void *function, unsigned groups, unsigned groups_y, unsigned groups_z, unsigned size,
                   unsigned size_y, unsigned size_z, unsigned shared, void *stream, void **unused, void **extra) {
    void (*thread)(const char *, uint32_t, uint32_t, uint32_t) = dlsym(function, "thread");
    if (!groups || !size || *(size_t *)extra[3] != *(uint64_t *)dlsym(function, "argument_bytes")) {
        return INVALID_VALUE;
    }
    launches++;
    for (unsigned group = state() ? 0 : groups; group--;) {
        for (unsigned index = size; index--;) {
            thread(extra[1], group, size, index);
        }
    }
    return state();
}
