/*
 * Filters one channel's hop, one or two sections at a time, with their state in locals. Samples are counts in Q11 and
 * coefficients are Q22. The forms below regroup FilterSection's sum exactly, so they give its bits with fewer products.
 * plan.c shows when nothing can reach 2^38, which spares the saturation and keeps every sum below 2^63.
 */
#include "emg_internal.h"

enum { ALONE = -1 };

typedef struct {
    int64_t b0, a1, a2;
} factors;

typedef struct {
    int64_t newer, older;
} past;

/* Between two sections the signal is negated, which turns a notch's subtractions into the cheaper additions. */
typedef struct {
    factors first, second;
    past in, between, out;
} pass;

/* `in` and `out` are the signs with which the section's input and output are held. */
EMG_INLINE factors factors_of(int kind, const emg_section *section, int in, int out)
{
    factors notch = {in * section->b0, in * section->a1, 0}, other = {in * out * section->b0, -section->a1, -section->a2};
    return kind == EMG_NOTCH ? notch : other;
}

EMG_INLINE int64_t next(int kind, factors f, int in, int out, int64_t value, past x, past y)
{
    if (kind == EMG_NOTCH) {
        /* An even A2 is twice B0 less one. */
        int64_t sum = f.b0 * (x.older - 2 * in * out * y.older + value) + f.a1 * (x.newer - in * out * y.newer);
        return y.older + out * (sum >> EMG_FRACTION_BITS);
    }

    /* A negated output rounds up. */
    int64_t zeros = kind == EMG_HIGH_PASS ? (x.older - x.newer) - (x.newer - value) : x.older + 2 * x.newer + value;
    return (f.b0 * zeros + f.a2 * y.older + f.a1 * y.newer + (out < 0 ? (1 << EMG_FRACTION_BITS) - 1 : 0)) >> EMG_FRACTION_BITS;
}

EMG_INLINE int64_t step(int first, int second, pass *p, int64_t x)
{
    int64_t y;
    if (second == ALONE) {
        y = next(first, p->first, 1, 1, x, p->in, p->out);
    } else {
        int64_t between = next(first, p->first, 1, -1, x, p->in, p->between);
        y = next(second, p->second, -1, 1, between, p->between, p->out);
        p->between = (past){between, p->between.newer};
    }

    p->in = (past){x, p->in.newer};
    p->out = (past){y, p->out.newer};
    return y;
}

/* If it unpacks, its input is the frames from `word` on, and not the samples. */
EMG_INLINE void run(int first, int second, bool unpacks, const emg_section *sections, int64_t (*states)[4], int64_t *samples,
                    size_t count, const uint8_t *word, size_t stride)
{
    int last = second != ALONE;
    pass p = {factors_of(first, sections, 1, last ? -1 : 1),
              factors_of(second, sections + last, -1, 1),
              {states[0][EMG_X1], states[0][EMG_X2]},
              {-states[0][EMG_Y1], -states[0][EMG_Y2]},
              {states[last][EMG_Y1], states[last][EMG_Y2]}};
    if (last) {
        /* Unrolled, the past changes names instead of registers. */
        for (; count >= 10; count -= 10, samples += 10) {
#pragma GCC unroll 10
            for (int index = 0; index < 10; index++, word += stride) {
                samples[index] = step(first, second, &p, unpacks ? emg_sample(word) : samples[index]);
            }
        }
    }

    for (size_t index = 0; index < count; index++, word += stride) {
        samples[index] = step(first, second, &p, unpacks ? emg_sample(word) : samples[index]);
    }

    if (last) {
        states[0][EMG_Y1] = states[1][EMG_X1] = -p.between.newer;
        states[0][EMG_Y2] = states[1][EMG_X2] = -p.between.older;
    }

    states[0][EMG_X1] = p.in.newer;
    states[0][EMG_X2] = p.in.older;
    states[last][EMG_Y1] = p.out.newer;
    states[last][EMG_Y2] = p.out.older;
}

/* Each loop is a function of its own, so that it has all the registers. */
#define DEFINE_RUN(name, first, second)                                                                                          \
    EMG_APART void name(const emg_section *sections, int64_t(*states)[4], int64_t *samples, size_t count)                        \
    {                                                                                                                            \
        run(first, second, false, sections, states, samples, count, (const uint8_t *)samples, 0);                                \
    }

DEFINE_RUN(run_high_pass, EMG_HIGH_PASS, ALONE)
DEFINE_RUN(run_notch, EMG_NOTCH, ALONE)
DEFINE_RUN(run_low_pass, EMG_LOW_PASS, ALONE)
DEFINE_RUN(run_high_pass_and_notch, EMG_HIGH_PASS, EMG_NOTCH)
DEFINE_RUN(run_notch_and_low_pass, EMG_NOTCH, EMG_LOW_PASS)

EMG_APART void run_usual_start(const emg_section *sections, int64_t (*states)[4], int64_t *samples, size_t count,
                               const uint8_t *word, size_t stride)
{
    run(EMG_HIGH_PASS, EMG_NOTCH, true, sections, states, samples, count, word, stride);
}

EMG_APART void run_saturating(emg_section section, int64_t *restrict state, int64_t *restrict samples, size_t count)
{
#pragma GCC unroll 4
    for (size_t index = 0; index < count; index++) {
        samples[index] = emg_section_next(&section, state, samples[index]);
    }
}

EMG_APART void run_difference(int64_t *state, int64_t *samples, size_t count)
{
    int64_t before = state[EMG_X1];
    for (size_t index = 0; index < count; index++) {
        int64_t value = samples[index];
        samples[index] = (value - before) >> 1;
        before = value;
    }

    state[EMG_X1] = before;
}

void emg_run_sections(const emg_section *sections, size_t section_count, bool may_saturate, int64_t (*states)[4],
                      int64_t *samples, size_t count)
{
    for (size_t at = 0; at < section_count; at++) {
        int kind = sections[at].kind, following = at + 1 < section_count ? sections[at + 1].kind : ALONE;
        if (kind == EMG_DIFFERENCE) {
            run_difference(states[at], samples, count);
        } else if (may_saturate) {
            run_saturating(sections[at], states[at], samples, count);
        } else if (kind == EMG_HIGH_PASS && following == EMG_NOTCH) {
            run_high_pass_and_notch(sections + at, states + at, samples, count);
            at++;
        } else if (kind == EMG_NOTCH && following == EMG_LOW_PASS) {
            run_notch_and_low_pass(sections + at, states + at, samples, count);
            at++;
        } else {
            (kind == EMG_NOTCH       ? run_notch
             : kind == EMG_HIGH_PASS ? run_high_pass
                                     : run_low_pass)(sections + at, states + at, samples, count);
        }
    }
}

void emg_filter_hop(const emg_plan *plan, int64_t (*states)[4], const uint8_t *word, int64_t *samples)
{
    size_t count = (size_t)plan->hop_samples, stride = (size_t)plan->frame_bytes, done = 0;
    if (!plan->may_saturate && plan->sections[0].kind == EMG_HIGH_PASS) {
        run_usual_start(plan->sections, states, samples, count, word, stride);
        done = 2;
    } else {
        for (size_t index = 0; index < count; index++) {
            samples[index] = emg_sample(word + index * stride);
        }
    }

    emg_run_sections(plan->sections + done, (size_t)plan->section_count - done, plan->may_saturate, states + done, samples,
                     count);
}
