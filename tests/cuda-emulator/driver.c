// A stand-in for libcuda.so.1: as much of CUDA's driver API as ILGPU calls, with one device, which is the CPU.
// A module is assembled by ptxas, to see that NVIDIA accepts it, and translated to C, to run it.
//
// As with a real driver, a launch that goes wrong still succeeds. The next synchronisation reports it, and from then on
// the context is lost: every call on it fails, even one that frees memory, until it is destroyed.
#include "emulator.h"
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    SUCCESS, INVALID_VALUE, OUT_OF_MEMORY,
    INVALID_CONTEXT = 201, INVALID_PTX = 218, DESTROYED = 709, LAUNCH_FAILED = 719
};

struct buffer { void *start; size_t bytes; struct buffer *next; };

// A loaded module, which has one kernel.
struct function {
    const struct kernel *kernel;
    size_t most_dynamic_shared;
    char ptx_path[4096];
};

struct context {
    enum { HEALTHY, FAULT_PENDING, LOST, GONE } health;
    struct buffer *buffers;
};

static _Thread_local struct context *current;
static pthread_mutex_t device_lock = PTHREAD_MUTEX_INITIALIZER;
static const char *last_fault = "unspecified launch failure";

// Tests read and set these by name. EMULATOR_LOSE_AFTER sets the first for a whole process.
long emulator_launches_left = -1;        // before one fails; negative for never
long emulator_memory = 4L << 30;         // the device's bytes
long emulator_memory_used, emulator_allocations, emulator_launches, emulator_contexts;

static int state(void) {
    return !current ? INVALID_CONTEXT
        : current->health == GONE ? DESTROYED
        : current->health == LOST ? LAUNCH_FAILED : SUCCESS;
}

// Work that is queued behind a failed launch is accepted, and never done.
static int does_work(void) { return current && current->health == HEALTHY; }

static int synchronise(void) {
    if (current && current->health == FAULT_PENDING) {
        current->health = LOST;
    }
    return state();
}

static void release(struct buffer **link) {
    struct buffer *buffer = *link;
    *link = buffer->next;
    global_free(buffer->start, buffer->bytes);
    emulator_memory_used -= buffer->bytes;
    free(buffer);
}

static int unlocking(int status) { return pthread_mutex_unlock(&device_lock), status; }

int cuInit(unsigned flags) {
    static int is_initialised;
    const char *limit = is_initialised++ ? NULL : getenv("EMULATOR_LOSE_AFTER");
    return emulator_launches_left = limit ? atol(limit) : emulator_launches_left, SUCCESS;
}

int cuDriverGetVersion(int *version) { return *version = 13000, SUCCESS; }
int cuDeviceGetCount(int *count) { return *count = 1, SUCCESS; }
int cuDeviceGet(int *device, int ordinal) { return *device = ordinal, SUCCESS; }
int cuDeviceGetName(char *name, int room, int device) { return snprintf(name, room, "PTX emulator"), SUCCESS; }
int cuDeviceTotalMem_v2(size_t *bytes, int device) { return *bytes = emulator_memory, SUCCESS; }
int cuGetErrorString(int error, const char **text) {
    *text = error == LAUNCH_FAILED ? last_fault
        : error == OUT_OF_MEMORY ? "out of memory" : "the emulator refuses the call";
    return SUCCESS;
}

// By CUdevice_attribute. The clock is a fiction, so fast that `auto` takes the device for any large job.
int cuDeviceGetAttribute(int *value, unsigned attribute, int device) {
    static const int values[128] = {
        [1] = MOST_THREADS, 1024, 1024, 64, INT32_MAX, 65535, 65535, USUAL_SHARED, 65536, WARP, // a launch's limits
        [13] = INT32_MAX, [16] = 4, [39] = 1024, [75] = 9, [76] = 0, // clock, multiprocessors and sm_90
        [97] = MOST_SHARED,
    };
    return *value = attribute < 128 ? values[attribute] : 0, SUCCESS;
}

int cuCtxCreate_v2(struct context **context, unsigned flags, int device) {
    pthread_mutex_lock(&device_lock);
    current = *context = calloc(1, sizeof **context);
    emulator_contexts++;
    return unlocking(SUCCESS);
}

// The struct stays, so that a later use of the context is an error, and no crash.
int cuCtxDestroy_v2(struct context *context) {
    if (context->health == GONE) {
        return DESTROYED;
    }
    pthread_mutex_lock(&device_lock);
    while (context->buffers) {
        release(&context->buffers);
    }
    context->health = GONE;
    emulator_contexts--;
    return unlocking(SUCCESS);
}

int cuCtxSetCurrent(struct context *context) {
    return context && context->health == GONE ? DESTROYED : (current = context, SUCCESS);
}

int cuCtxGetCacheConfig(int *setting) { return *setting = 0, state(); }
int cuCtxGetSharedMemConfig(int *setting) { return *setting = 0, state(); }
int cuCtxSynchronize(void) { return synchronise(); }
int cuStreamSynchronize(void *stream) { return synchronise(); }

int cuMemGetInfo_v2(size_t *unused, size_t *total) {
    return *unused = emulator_memory - emulator_memory_used, *total = emulator_memory, state();
}

int cuMemAlloc_v2(void **address, size_t bytes) {
    if (state() || !bytes) {
        return state() ? state() : INVALID_VALUE;
    }
    pthread_mutex_lock(&device_lock);
    *address = emulator_memory_used + (long)bytes > emulator_memory ? NULL : global_allocate(bytes);
    if (!*address) {
        return unlocking(OUT_OF_MEMORY);
    }
    struct buffer *buffer = malloc(sizeof *buffer);
    *buffer = (struct buffer){*address, bytes, current->buffers};
    current->buffers = buffer;
    emulator_memory_used += bytes;
    emulator_allocations++;
    return unlocking(SUCCESS);
}

// Freeing waits for the device.
int cuMemFree_v2(void *address) {
    if (synchronise() || !address) {
        return state();
    }
    pthread_mutex_lock(&device_lock);
    for (struct buffer **link = &current->buffers; *link; link = &(*link)->next) {
        if ((*link)->start == address) {
            return release(link), unlocking(SUCCESS);
        }
    }
    return unlocking(INVALID_VALUE);
}

int cuMemcpyAsync(void *to, const void *from, size_t bytes, void *stream) {
    return does_work() ? (memcpy(to, from, bytes), SUCCESS) : state();
}

int cuMemsetD8Async(void *to, unsigned char value, size_t bytes, void *stream) {
    return does_work() ? (memset(to, value, bytes), SUCCESS) : state();
}

int cuModuleLoadDataEx(struct function **module, const char *ptx, unsigned count, int *options, void **values) {
    if (state()) {
        return state();
    }
    struct function *function = *module = calloc(1, sizeof *function);
    char *path = function->ptx_path, text[3 * sizeof function->ptx_path];
    snprintf(path, sizeof function->ptx_path, "%s/kernel-XXXXXX", BUILD);
    FILE *source = fdopen(mkstemp(path), "w");
    fputs(ptx, source);
    fclose(source);
    snprintf(text, sizeof text, "'%s/load' '%s'", SOURCE, path);
    int failed = system(text);
    snprintf(text, sizeof text, "%s.so", path);
    void *library = failed ? NULL : dlopen(text, RTLD_NOW);
    if (!library) {
        return INVALID_PTX;
    }
    function->kernel = dlsym(library, "kernel");
    function->most_dynamic_shared = USUAL_SHARED - function->kernel->static_shared_bytes;
    return SUCCESS;
}

int cuModuleGetFunction(struct function **function, struct function *module, const char *name) {
    return *function = module, state();
}

int cuFuncSetAttribute(struct function *function, int attribute, int bytes) {
    enum { MAX_DYNAMIC_SHARED_SIZE_BYTES = 8 };
    if (attribute != MAX_DYNAMIC_SHARED_SIZE_BYTES || function->kernel->static_shared_bytes + bytes > MOST_SHARED) {
        return INVALID_VALUE;
    }
    return function->most_dynamic_shared = bytes, state();
}

int cuModuleUnload(void *module) { return state(); }

int cuOccupancyMaxPotentialBlockSize(int *grid, int *group, void *function, void *sizer, size_t shared, int limit) {
    return *grid = 32, *group = limit ? limit : MOST_THREADS, state();
}

// If EMULATOR_RECORD names a folder, each launch leaves two files there, for benchmarks/count-instructions. Each has
// a line with the PTX's path, a line with the launch's sizes, the arguments, and every buffer after a line of its
// address and size.
static void record(const char *moment, const struct function *function, const char *arguments, unsigned groups,
                   unsigned size, unsigned shared) {
    const char *folder = getenv("EMULATOR_RECORD");
    if (!folder) {
        return;
    }
    char path[4096];
    snprintf(path, sizeof path, "%s/%06ld.%s", folder, emulator_launches, moment);
    FILE *file = fopen(path, "wb");
    fprintf(file, "%s\n%u %u %u %zu\n", function->ptx_path, groups, size, shared, function->kernel->argument_bytes);
    fwrite(arguments, 1, function->kernel->argument_bytes, file);
    for (const struct buffer *buffer = current->buffers; buffer; buffer = buffer->next) {
        fprintf(file, "%zu %zu\n", (size_t)buffer->start, buffer->bytes);
        fwrite(buffer->start, 1, buffer->bytes, file);
    }
    fclose(file);
}

// ILGPU passes the arguments as one buffer: extra is {1, the buffer, 2, the address of its size, 0}.
int cuLaunchKernel(const struct function *function, unsigned groups, unsigned groups_y, unsigned groups_z,
                   unsigned size, unsigned size_y, unsigned size_z, unsigned shared, void *stream, void **unused,
                   void **extra) {
    const struct kernel *kernel = function->kernel;
    if (!groups || !size || size > MOST_THREADS || shared > function->most_dynamic_shared ||
        *(size_t *)extra[3] != kernel->argument_bytes) {
        return INVALID_VALUE;
    }
    if (!does_work()) {
        return state();
    }
    pthread_mutex_lock(&device_lock);
    emulator_launches++;
    int is_doomed = emulator_launches_left >= 0 && emulator_launches_left-- == 0;
    record("before", function, extra[1], groups, size, shared);
    const char *fault = is_doomed ? "unspecified launch failure" : run_grid(kernel, extra[1], groups, size, shared);
    record("after", function, extra[1], groups, size, shared);
    if (fault) {
        last_fault = fault;
        current->health = FAULT_PENDING;
    }
    return unlocking(SUCCESS);
}
