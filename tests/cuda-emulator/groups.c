// Runs a launch. Groups go last to first, and between barriers a group's threads go in a shuffled order, so that a
// kernel which counts on either goes wrong. Shared memory is watched word by word.
#include "emulator.h"
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

enum { WORD = 4, NOBODY = -1, SEVERAL = -2 };

// Who has used a word of shared memory in each way since a barrier.
struct uses {
    uint64_t interval;
    int users[3];
};

// Warps are kept apart by the group's barriers, and the threads of one warp also by its own.
struct watch {
    struct uses by_warps, by_threads;
    uint64_t written_in_group;
};

static _Alignas(16) char shared[MOST_SHARED];
static struct watch watches[MOST_SHARED / WORD];
static size_t shared_bytes;
static uint64_t intervals, group_interval, warp_intervals[MOST_THREADS / WARP], group_number;
static struct thread threads[MOST_THREADS];
static unsigned order_seed = 1;
static jmp_buf launch_end;
static const char *fault;

static _Noreturn void fail(const char *why) {
    fault = why;
    longjmp(launch_end, 1);
}

// Two users may both read a word, or both update it atomically. Any other pair of uses is a race.
static void note_use(struct uses *word, uint64_t interval, int user, enum access access) {
    if (word->interval != interval) {
        *word = (struct uses){interval, {NOBODY, NOBODY, NOBODY}};
    }
    for (enum access other = READ; other <= ATOMIC; other++) {
        int conflicts = other != access || access == WRITE;
        if (conflicts && word->users[other] != NOBODY && word->users[other] != user) {
            fail("a race in shared memory between barriers");
        }
    }
    word->users[access] = word->users[access] == NOBODY || word->users[access] == user ? user : SEVERAL;
}

static void watch_word(struct watch *word, int thread, enum access access) {
    note_use(&word->by_warps, group_interval, thread / WARP, access);
    note_use(&word->by_threads, warp_intervals[thread / WARP], thread, access);
    if (access != WRITE && word->written_in_group != group_number) {
        fail("a read of unwritten shared memory");
    }
    word->written_in_group = group_number;
}

void *checked(const struct thread *thread, uint64_t address, size_t bytes, enum access access) {
    uint64_t offset = address - (uint64_t)shared;
    if (address & (bytes - 1)) {
        fail("a misaligned address");
    }
    if (offset < shared_bytes && offset + bytes <= shared_bytes) {
        for (size_t word = offset / WORD; word < (offset + bytes) / WORD; word++) {
            watch_word(&watches[word], thread->tid, access);
        }
    } else if (!global_touch(address, access)) {
        fail("an illegal address");
    }
    return (void *)address;
}

static void run_threads(const struct kernel *kernel, unsigned size) {
    unsigned order[MOST_THREADS];
    for (unsigned n = 0; n < size; n++) {
        unsigned other = rand_r(&order_seed) % (n + 1);
        order[n] = other < n ? order[other] : n;
        order[other] = n;
    }
    for (unsigned n = 0; n < size; n++) {
        struct thread *thread = &threads[order[n]];
        if (thread->stop == RUNNABLE) {
            thread->stop = kernel->run(thread);
        }
    }
}

static int stopped_together(const struct thread *first, unsigned count) {
    for (unsigned n = 1; n < count; n++) {
        if (first[n].stop != first->stop || (first->stop != FINISHED && first[n].resume != first->resume)) {
            return 0;
        }
    }
    return 1;
}

// Lets each warp go on that waits at a shuffle or at its own barrier, and tells whether any did.
static int release_warps(unsigned size) {
    int any = 0;
    for (struct thread *warp = threads; warp + WARP <= threads + size; warp += WARP) {
        enum stop stop = warp->stop;
        if ((stop == AT_SHUFFLE || stop == AT_WARP_BARRIER) && stopped_together(warp, WARP)) {
            for (unsigned lane = 0; lane < WARP; lane++) {
                warp[lane].received = warp[warp[lane].source_lane].offered;
                warp[lane].stop = RUNNABLE;
            }
            if (stop == AT_WARP_BARRIER) {
                warp_intervals[warp->tid / WARP] = ++intervals;
            }
            any = 1;
        }
    }
    return any;
}

static void release_group(unsigned size) {
    group_interval = ++intervals;
    for (unsigned n = 0; n < size; n++) {
        threads[n].stop = RUNNABLE;
        warp_intervals[n / WARP] = ++intervals;
    }
}

static void run_group(const struct kernel *kernel, unsigned size) {
    group_number++;
    do {
        release_group(size);
        do {
            run_threads(kernel, size);
        } while (release_warps(size));
        if ((threads->stop != FINISHED && threads->stop != AT_BARRIER) || !stopped_together(threads, size)) {
            fail("a barrier or a shuffle that some threads do not reach");
        }
    } while (threads->stop != FINISHED);
}

const char *run_grid(const struct kernel *kernel, const char *arguments, unsigned groups, unsigned size,
                     unsigned dynamic_shared) {
    char *registers = calloc(size, kernel->register_bytes + 1);
    shared_bytes = kernel->static_shared_bytes + dynamic_shared;
    fault = NULL;
    global_begin_launch();
    if (!setjmp(launch_end)) {
        for (unsigned group = groups; group--;) {
            for (unsigned n = 0; n < size; n++) {
                threads[n] = (struct thread){
                    arguments, shared, registers + n * kernel->register_bytes, group, size, n, n % WARP, dynamic_shared,
                };
            }
            run_group(kernel, size);
        }
    }
    free(registers);
    return fault;
}
