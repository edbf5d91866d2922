/*
 * Filters one channel's hop a section at a time, with the section's state in locals. Samples are counts in Q11 and
 * coefficients are Q22. The forms below regroup FilterSection's sum exactly, so they give its bits with fewer products.
 * plan.c shows when nothing can reach 2^38, which spares the saturation and keeps every sum below 2^63.
 */
#include "emg_internal.h"

/* A section's coefficients and its past, in the terms that its form reuses. */
typedef struct {
    int64_t gain, a1, a2, newer, older, y1, y2;
} running;

EMG_INLINE running resume(int kind, const emg_section *section, const int64_t *state)
{
    int64_t x1 = state[EMG_X1], x2 = state[EMG_X2], y1 = state[EMG_Y1], y2 = state[EMG_Y2];
    running high_pass = {section->b0, -section->a1, -section->a2, x1, x2 - x1, y1, y2};
    running low_pass = {section->b0, -section->a1, -section->a2, x1, x2 + x1, y1, y2};
    running notch = {section->b0, section->a1, 0, x1 - y1, x2 - y2 - y2, y1, y2};
    return kind == EMG_HIGH_PASS ? high_pass : kind == EMG_LOW_PASS ? low_pass : notch;
}

EMG_INLINE void suspend(int kind, const running *r, int64_t *state)
{
    state[EMG_X1] = kind == EMG_NOTCH ? r->newer + r->y1 : r->newer;
    state[EMG_X2] = r->older + (kind == EMG_NOTCH ? 2 * r->y2 : kind == EMG_HIGH_PASS ? r->newer : -r->newer);
    state[EMG_Y1] = r->y1;
    state[EMG_Y2] = r->y2;
}

EMG_INLINE int64_t next(int kind, running *r, int64_t x)
{
    int64_t y;
    if (kind == EMG_NOTCH) {
        /* An even A2 is twice the gain less one. */
        y = r->y2 + ((r->gain * (x + r->older) + r->a1 * r->newer) >> EMG_FRACTION_BITS);
        r->older = r->newer - r->y1;
        r->newer = x - y;
    } else {
        /* The double zero is a difference of differences, or a sum of sums. */
        int64_t pair = kind == EMG_HIGH_PASS ? r->newer - x : r->newer + x;
        int64_t zeros = kind == EMG_HIGH_PASS ? r->older - pair : r->older + pair;
        y = (r->gain * zeros + r->a2 * r->y2 + r->a1 * r->y1) >> EMG_FRACTION_BITS;
        r->older = pair;
        r->newer = x;
    }

    r->y2 = r->y1;
    r->y1 = y;
    return y;
}

EMG_INLINE void run(int kind, const emg_section *section, int64_t *state, int64_t *samples, size_t count)
{
    running r = resume(kind, section, state);
    for (const int64_t *end = samples + count / 8 * 8; samples != end; samples += 8) {
#pragma GCC unroll 8
        for (int index = 0; index < 8; index++) {
            samples[index] = next(kind, &r, samples[index]);
        }
    }

    for (size_t index = 0; index < count % 8; index++) {
        samples[index] = next(kind, &r, samples[index]);
    }

    suspend(kind, &r, state);
}

static void run_saturating(emg_section section, int64_t *restrict state, int64_t *restrict samples, size_t count)
{
#pragma GCC unroll 2
    for (size_t index = 0; index < count; index++) {
        samples[index] = emg_section_next(&section, state, samples[index]);
    }
}

void emg_run_section(const emg_section *section, bool may_saturate, int64_t *state, int64_t *samples, size_t count)
{
    if (may_saturate) {
        run_saturating(*section, state, samples, count);
    } else if (section->kind == EMG_NOTCH) {
        run(EMG_NOTCH, section, state, samples, count);
    } else if (section->kind == EMG_HIGH_PASS) {
        run(EMG_HIGH_PASS, section, state, samples, count);
    } else {
        run(EMG_LOW_PASS, section, state, samples, count);
    }
}

/* The first section unpacks as it goes, and its inputs stay in Q8. It cannot saturate, whatever the plan. */
static void run_first(const emg_section *section, int64_t *state, const uint8_t *at, size_t stride, int64_t *samples,
                      size_t count)
{
    enum { TO_STATE = 1 << (EMG_STATE_BITS - 8) };
    if (section->kind == EMG_DIFFERENCE) {
        int64_t x1 = state[EMG_X1];
        for (size_t index = 0; index < count; index++) {
            int64_t x = emg_sample_q8(at + index * stride);
            samples[index] = (x - x1) * (TO_STATE / 2);
            x1 = x;
        }

        state[EMG_X1] = x1;
        return;
    }

    running r = resume(EMG_HIGH_PASS, section, state);
    r.gain *= TO_STATE;
#pragma GCC unroll 4
    for (size_t index = 0; index < count; index++) {
        samples[index] = next(EMG_HIGH_PASS, &r, emg_sample_q8(at + index * stride));
    }

    suspend(EMG_HIGH_PASS, &r, state);
}

void emg_filter_hop(const emg_plan *plan, emg_channel *channel, const uint8_t *first, int64_t *samples)
{
    size_t count = (size_t)plan->hop_samples;
    run_first(&plan->sections[0], channel->states[0], first, (size_t)plan->frame_bytes, samples, count);
    for (int32_t index = 1; index < plan->section_count; index++) {
        emg_run_section(&plan->sections[index], plan->may_saturate, channel->states[index], samples, count);
    }
}
