// What the driver's parts and a translated kernel know of each other.
#include <stddef.h>
#include <stdint.h>

// A group gets the usual shared memory unless its kernel has asked for more, up to what an RTX 4090 grants.
enum { WARP = 32, MOST_THREADS = 1024, USUAL_SHARED = 48 << 10, MOST_SHARED = 99 << 10 };

// Why a thread has stopped.
enum stop { RUNNABLE, FINISHED, AT_BARRIER, AT_WARP_BARRIER, AT_SHUFFLE };

enum access { READ, WRITE, ATOMIC };

// A thread returns at a barrier or a shuffle, and goes on from there when it is called again.
struct thread {
    const char *arguments;
    char *shared;
    void *registers;
    uint32_t ctaid, ntid, tid, laneid, dynamic_smem_size;
    int resume;
    enum stop stop;
    uint32_t offered, source_lane, received;
};

// The symbol `kernel` of a translated module. Dynamic shared memory follows the static.
struct kernel {
    enum stop (*run)(struct thread *);
    size_t argument_bytes, register_bytes, static_shared_bytes;
};

// Gives the address back if the thread may use it, and otherwise ends the launch.
void *checked(const struct thread *thread, uint64_t address, size_t bytes, enum access access);

// memory.c
void *global_allocate(size_t bytes);
void global_free(void *start, size_t bytes);
void global_begin_launch(void);
int global_touch(uint64_t address, enum access access);
extern long global_traffic;

// groups.c: gives null, or what went wrong.
const char *run_grid(const struct kernel *kernel, const char *arguments, unsigned groups, unsigned size,
                     unsigned dynamic_shared);
