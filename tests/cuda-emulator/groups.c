// Runs a launch. Groups go last to first, and between barriers a group's threads go in a shuffled order, so that a
// kernel which counts on either goes wrong. Shared memory is watched word by word.
#include "emulator.h"
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

enum { WORD = 4, NOBODY = -1, SEVERAL = -2 };

// Who has used a word of shared memory in each way since the last barrier.
struct watch {
    uint64_t interval;
    int users[3];
    uint64_t written_in_group;
};

static _Alignas(16) char shared[MOST_SHARED];
static struct watch watches[MOST_SHARED / WORD];
static size_t shared_bytes;
static uint64_t interval, group_number;
static struct thread threads[MOST_THREADS];
static unsigned order_seed = 1;
static jmp_buf launch_end;
static const char *fault;

static _Noreturn void fail(const char *why) {
    fault = why;
    longjmp(launch_end, 1);
}

// Two threads may both read a word, or both update it atomically. Any other pair of uses is a race.
static void watch_word(struct watch *word, int thread, enum access access) {
    if (word->interval != interval) {
        word->interval = interval;
        word->users[READ] = word->users[WRITE] = word->users[ATOMIC] = NOBODY;
    }
    for (enum access other = READ; other <= ATOMIC; other++) {
        int conflicts = other != access || access == WRITE;
        if (conflicts && word->users[other] != NOBODY && word->users[other] != thread) {
            fail("a race in shared memory between barriers");
        }
    }
    if (access != WRITE && word->written_in_group != group_number) {
        fail("a read of unwritten shared memory");
    }
    word->written_in_group = group_number;
    word->users[access] = word->users[access] == NOBODY || word->users[access] == thread ? thread : SEVERAL;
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

// Completes the shuffle of each warp that waits at one, and tells whether any did.
static int shuffle_warps(unsigned size) {
    int any = 0;
    for (struct thread *warp = threads; warp + WARP <= threads + size; warp += WARP) {
        if (warp->stop == AT_SHUFFLE && stopped_together(warp, WARP)) {
            for (unsigned lane = 0; lane < WARP; lane++) {
                warp[lane].received = warp[warp[lane].source_lane].offered;
                warp[lane].stop = RUNNABLE;
            }
            any = 1;
        }
    }
    return any;
}

static void run_group(const struct kernel *kernel, unsigned size) {
    group_number++;
    interval++;
    for (;;) {
        run_threads(kernel, size);
        if (shuffle_warps(size)) {
            continue;
        }
        if (threads->stop == AT_SHUFFLE || !stopped_together(threads, size)) {
            fail("a barrier or a shuffle that some threads do not reach");
        }
        if (threads->stop == FINISHED) {
            return;
        }
        interval++;
        for (unsigned n = 0; n < size; n++) {
            threads[n].stop = RUNNABLE;
        }
    }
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
