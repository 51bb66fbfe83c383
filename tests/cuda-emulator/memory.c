// Global memory. No address is ever given out twice, so a stale or stray one is always caught. Traffic is counted in
// sectors of 32 bytes, each at most once as read and once as written in a launch, as if the cache held it meanwhile.
#include "emulator.h"
#include <string.h>
#include <sys/mman.h>

enum { SECTOR = 32, PAGE = 4096 };
static const size_t arena_bytes = (size_t)1 << 40;

// The latest launches that read and wrote a sector. Both are 0 unless it is allocated.
struct sector { uint32_t read, written; };

static char *arena;
static struct sector *sectors;
static size_t used;
static uint32_t launch = 1;
long global_traffic;

static size_t round_up(size_t bytes, size_t unit) { return (bytes + unit - 1) / unit * unit; }

static void *reserve(size_t bytes) {
    return mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
}

static void mark(const char *start, size_t bytes, uint32_t state) {
    struct sector *first = sectors + (start - arena) / SECTOR;
    for (size_t n = 0; n < round_up(bytes, SECTOR) / SECTOR; n++) {
        first[n] = (struct sector){state, state};
    }
}

// New memory holds NaNs.
void *global_allocate(size_t bytes) {
    if (!arena) {
        arena = reserve(arena_bytes);
        sectors = reserve(arena_bytes / SECTOR * sizeof *sectors);
    }
    if (arena == MAP_FAILED || sectors == MAP_FAILED || used + bytes > arena_bytes) {
        return NULL;
    }
    char *start = arena + used;
    used += round_up(bytes, PAGE) + PAGE;
    mark(start, bytes, 1);
    return memset(start, 0xFF, bytes);
}

void global_free(void *start, size_t bytes) {
    mark(start, bytes, 0);
    madvise(start, round_up(bytes, PAGE), MADV_DONTNEED);
}

void global_begin_launch(void) { launch++; }

// Whether the address is allocated.
int global_touch(uint64_t address, enum access access) {
    uint64_t offset = address - (uint64_t)arena;
    if (offset >= used || !sectors[offset / SECTOR].read) {
        return 0;
    }
    uint32_t *latest = access == READ ? &sectors[offset / SECTOR].read : &sectors[offset / SECTOR].written;
    global_traffic += *latest == launch ? 0 : SECTOR;
    *latest = launch;
    return 1;
}
