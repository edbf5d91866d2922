/*
 * The ring and the transmit queue, each between two threads, for the thread sanitizer. The threads share nothing but
 * the core and relaxed counters, which order no memory and so cannot hide a missing barrier.
 */
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>

#include "emg_core.h"

enum { HOP = 20, FRAME_BYTES = 6, HOPS = 20000, STALL_EVERY = 2000, STALL_HOPS = 400, MESSAGES = 20000, MESSAGE_BYTES = 97 };
enum { LAST_SAMPLE = 0, AFTER_GAP = 2, FRAMES = 6, OVERRUNS = 9, FACTS = 10, RAW_ROW = 5, ROWS = 8 };

#define CHECK(condition) ((condition) ? (void)0 : (fprintf(stderr, "Line %d: %s\n", __LINE__, #condition), exit(1)))

static emg_core core;
static emg_queue queue;
static int produced;

static int hops_produced(void)
{
    return __atomic_load_n(&produced, __ATOMIC_RELAXED);
}

/* Each sample is its own index, so a torn or misplaced hop shows. */
static void *produce(void *unused)
{
    for (int index = 0; index < HOPS * HOP; index++) {
        const uint8_t frame[FRAME_BYTES] = {0xC0, 0, 0, (uint8_t)(index >> 16), (uint8_t)(index >> 8), (uint8_t)index};
        CHECK(emg_push_frame(&core, frame, FRAME_BYTES, 0) == EMG_OK);
        __atomic_store_n(&produced, (index + 1) / HOP, __ATOMIC_RELAXED);
        if (index % (50 * HOP) == 0) {
            sched_yield();
        }
    }

    return unused;
}

static void consume(void)
{
    int64_t values[ROWS];
    int32_t facts[FACTS] = {0}, last = -1, taken = 0;
    uint8_t frames[HOP * FRAME_BYTES];
    while (taken + facts[OVERRUNS] < HOPS) {
        if (emg_take_hop(&core, values, ROWS, facts, FACTS, frames, sizeof frames) != 1) {
            sched_yield();
            continue;
        }

        CHECK(facts[LAST_SAMPLE] > last && values[RAW_ROW] == facts[LAST_SAMPLE]);
        CHECK(facts[AFTER_GAP] == (last < 0 || facts[LAST_SAMPLE] != last + HOP));
        last = facts[LAST_SAMPLE];
        for (int index = 0; index < HOP; index++) {
            const uint8_t *sample = frames + index * FRAME_BYTES + 3;
            CHECK(((sample[0] << 16) | (sample[1] << 8) | sample[2]) == last - HOP + 1 + index);
        }

        /* Longer than the ring holds. */
        int until = taken++ % STALL_EVERY == 0 ? hops_produced() + STALL_HOPS : 0;
        while (hops_produced() < until && hops_produced() < HOPS) {
            sched_yield();
        }
    }

    CHECK(taken + facts[OVERRUNS] == HOPS && facts[OVERRUNS] > 0);
    printf("%d hops taken, %d overruns\n", taken, facts[OVERRUNS]);
}

static void *send_all(void *unused)
{
    for (int number = 0; number < MESSAGES; number++) {
        uint8_t message[MESSAGE_BYTES];
        for (int at = 0; at < MESSAGE_BYTES; at++) {
            message[at] = (uint8_t)((number * MESSAGE_BYTES + at) % 251);
        }

        while (emg_send(&queue, message, MESSAGE_BYTES, MESSAGE_BYTES, INT32_MAX) != 1) {
            sched_yield();
        }
    }

    return unused;
}

static void drain_all(void)
{
    for (size_t position = 0; position < (size_t)MESSAGES * MESSAGE_BYTES; sched_yield()) {
        uint8_t bytes[5000];
        size_t count = emg_drain(&queue, bytes, sizeof bytes);
        for (size_t at = 0; at < count; at++, position++) {
            CHECK(bytes[at] == position % 251);
        }
    }
}

static void side_by_side(void *(*producer)(void *), void (*consumer)(void))
{
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, producer, NULL) == 0);
    consumer();
    CHECK(pthread_join(thread, NULL) == 0);
}

int main(void)
{
    /* One channel through a difference and a notch at a quarter of the rate. */
    const int32_t plan[] = {HOP, 1, 31, FRAME_BYTES, 0, -1, 1, 0, 2, 3, 0, 0, 1, 0, 4000000, 3, 1};
    CHECK(emg_start(&core, plan, sizeof plan / sizeof *plan) == EMG_OK);
    side_by_side(produce, consume);

    /* The positions wrap on the way, as they do after half a day of recording. */
    queue.written = queue.read = UINT32_MAX - 100000;
    side_by_side(send_all, drain_all);
    return 0;
}
