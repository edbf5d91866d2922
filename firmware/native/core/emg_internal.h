/* What the core's files share. Nothing outside the core and its tests includes this. */
#ifndef EMG_INTERNAL_H
#define EMG_INTERNAL_H

#include "emg_core.h"

/* C99 leaves these two to the compiler. Negative numbers are never shifted left, which is undefined. */
typedef char emg_needs_arithmetic_shifts[((int64_t)-3 >> 1) == -2 ? 1 : -1];
typedef char emg_needs_wrapping_casts[(int32_t)UINT32_MAX == -1 ? 1 : -1];

/* C99 has no atomics, so these are GCC's and Clang's. Every shared word has one writer, and needs no read-modify-write. */
#define EMG_LOAD(word) __atomic_load_n(&(word), __ATOMIC_ACQUIRE)
#define EMG_STORE(word, value) __atomic_store_n(&(word), (value), __ATOMIC_RELEASE)

/* A freestanding compiler has no string.h. */
#define EMG_COPY __builtin_memcpy

/* For loops that are written once and compiled per kind of section, and for loops that need every register. */
#define EMG_INLINE static inline __attribute__((always_inline))
#define EMG_APART static __attribute__((noinline))

enum { EMG_HIGH_PASS, EMG_NOTCH, EMG_LOW_PASS, EMG_DIFFERENCE };
enum { EMG_SQUARES, EMG_MAGNITUDE, EMG_LENGTH, EMG_CROSSINGS, EMG_TURNS, EMG_RAW, EMG_STILL, EMG_HUM, EMG_ROWS };
enum { EMG_X1, EMG_X2, EMG_Y1, EMG_Y2 };
enum { EMG_FRACTION_BITS = 22, EMG_STATE_BITS = 11, EMG_WORD_BYTES = 3 };

#define EMG_STATE_LIMIT ((int64_t)1 << 38)

EMG_INLINE int64_t emg_clamp(int64_t value, int64_t low, int64_t high)
{
    return value > high ? high : value < low ? low : value;
}

EMG_INLINE uint32_t emg_big_endian(const uint8_t *bytes)
{
    return ((uint32_t)bytes[0] << 24) | ((uint32_t)bytes[1] << 16) | ((uint32_t)bytes[2] << 8) | bytes[3];
}

/* A sample in Q11. It takes in the byte before, at worst a status word's, so that one load and a swap can do. */
EMG_INLINE int64_t emg_sample(const uint8_t *word)
{
    return (int64_t)((uint64_t)emg_big_endian(word) << 40) >> (40 - EMG_STATE_BITS);
}

/* FilterSection.Next. With the input and the state within 2^38, the products add up to less than 7 * 2^60. */
EMG_INLINE int64_t emg_section_next(const emg_section *section, int64_t *state, int64_t x)
{
    int64_t y = (section->b0 * (x + state[EMG_X2]) + section->b1 * state[EMG_X1] - section->a1 * state[EMG_Y1] -
                 section->a2 * state[EMG_Y2]) >>
                EMG_FRACTION_BITS;
    y = emg_clamp(y, -EMG_STATE_LIMIT, EMG_STATE_LIMIT);
    state[EMG_X2] = state[EMG_X1];
    state[EMG_X1] = x;
    state[EMG_Y2] = state[EMG_Y1];
    state[EMG_Y1] = y;
    return y;
}

/* plan.c */
bool emg_make_section(emg_section *section, int32_t kind, int32_t a1, int32_t a2);
int emg_read_plan(emg_plan *plan, const int32_t *words, size_t length);

/* filter.c */
void emg_run_sections(const emg_section *sections, size_t section_count, bool may_saturate, int64_t (*states)[4],
                      int64_t *samples, size_t count);
void emg_filter_hop(const emg_plan *plan, int64_t (*states)[4], const uint8_t *word, int64_t *samples);

/* sums.c */
void emg_sum_hop(emg_core *core, const uint8_t *frames, int64_t *values);

/* ring.c */
void emg_ring_start(emg_ring *ring, size_t slot_words);
int64_t *emg_ring_open_slot(emg_ring *ring);
bool emg_ring_publish(emg_ring *ring);
uint32_t emg_ring_waiting(const emg_ring *ring);
const int64_t *emg_ring_oldest(const emg_ring *ring);
void emg_ring_release(emg_ring *ring);

/* tables.c */
enum { EMG_TABLE_SIZE = 1024, EMG_ROOT_BITS = 10, EMG_OCTAVE = 256, EMG_TANH_MIDDLE = 128 };

typedef struct {
    int16_t logs[EMG_TABLE_SIZE], roots[EMG_TABLE_SIZE], tanhs[2 * EMG_TANH_MIDDLE + 1];
    uint32_t crcs[256];
} emg_tables;

const emg_tables *emg_get_tables(void);

#endif
