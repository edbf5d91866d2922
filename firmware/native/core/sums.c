/*
 * Turns a hop of frames into HopSums.Values, as ChannelFilter does. A filtered sample is at most 2^27 counts, so
 * steps fit 32 bits and a hop of squares stays below 2^62. The loops have no branches, so a compiler may vectorise them.
 */
#include "emg_internal.h"

enum { STILL_LIMIT = 1 << 14, COUNT_SCALE = 256 };

#define SQUARES_LIMIT ((uint64_t)1 << 53)

/* Returns the waveform length, and cuts the samples to whole counts, toward zero. */
static int64_t measure_and_cut(emg_scratch *scratch, size_t count)
{
    int64_t length = 0, before = scratch->fine[1];
    scratch->counts[0] = (int32_t)(scratch->fine[0] / (1 << EMG_STATE_BITS));
    scratch->counts[1] = (int32_t)(before / (1 << EMG_STATE_BITS));
#pragma GCC unroll 4
    for (size_t index = 2; index < count + 2; index++) {
        int64_t value = scratch->fine[index], step = before - value;
        length += step < 0 ? -step : step;
        scratch->counts[index] = (int32_t)(value / (1 << EMG_STATE_BITS));
        before = value;
    }

    return length >> EMG_STATE_BITS;
}

static void add_counts(const int32_t *counts, size_t count, int32_t threshold, int64_t *sums)
{
    uint64_t squares = 0, magnitude = 0;
    uint32_t crossings = 0, turns = 0;
    for (size_t index = 0; index < count; index++) {
        int32_t older = counts[index], before = counts[index + 1], value = counts[index + 2];
        uint32_t size = (uint32_t)(value < 0 ? -value : value);
        squares += (uint64_t)size * size;
        magnitude += size;

        /* Each condition is a sign bit. Opposite signs, neither of them zero, are (a & -b) | (-a & b). */
        int32_t rise = value - before, fall = before - value, rose = before - older, fell = older - before;
        int32_t large = (threshold - 1 - rise) | (threshold - 1 - fall);
        int32_t was_large = (threshold - 1 - rose) | (threshold - 1 - fell);
        crossings += (uint32_t)(((value & -before) | (-value & before)) & large) >> 31;
        turns += (uint32_t)(((rise & fell) | (fall & rose)) & (large | was_large)) >> 31;
    }

    sums[EMG_SQUARES] = (int64_t)(squares < SQUARES_LIMIT ? squares : SQUARES_LIMIT);
    sums[EMG_MAGNITUDE] = (int64_t)magnitude;
    sums[EMG_CROSSINGS] = (int64_t)crossings * COUNT_SCALE;
    sums[EMG_TURNS] = (int64_t)turns * COUNT_SCALE;
}

/* Looks back from the hop's last sample, which is cheaper than watching every one. */
static int32_t count_still(const emg_plan *plan, const emg_channel *channel, const uint8_t *first, int64_t before_q8)
{
    int32_t count = 0;
    for (int32_t index = plan->hop_samples - 2; index >= 0; index--, count++) {
        if (emg_sample_q8(first + index * plan->frame_bytes) != channel->states[0][EMG_X1]) {
            return count;
        }
    }

    count += before_q8 == channel->states[0][EMG_X1] ? channel->still + 1 : 0;
    return count < STILL_LIMIT ? count : STILL_LIMIT;
}

static int64_t hum(const emg_plan *plan, const int64_t *notch)
{
    int64_t newer = (notch[EMG_X1] - notch[EMG_Y1]) >> EMG_STATE_BITS, older = (notch[EMG_X2] - notch[EMG_Y2]) >> EMG_STATE_BITS;
    return newer * (newer + ((older * plan->notch_zero_q12) >> 12)) + older * older;
}

void emg_sum_hop(emg_core *core, const uint8_t *frames, int64_t *values)
{
    const emg_plan *plan = &core->plan;
    emg_scratch *scratch = &core->scratch;
    for (int32_t index = 0; index < plan->channels; index++) {
        emg_channel *channel = &core->channels[index];
        const uint8_t *first = frames + plan->sample_at[index];
        if (core->after_gap) {
            /* As if the first sample had always been there, so that an offset is no step. */
            *channel = (emg_channel){0};
            channel->states[0][EMG_X1] = channel->states[0][EMG_X2] = emg_sample_q8(first);
        }

        int64_t before_q8 = channel->states[0][EMG_X1], sums[EMG_ROWS] = {0};
        scratch->fine[0] = channel->states[plan->section_count - 1][EMG_Y2];
        scratch->fine[1] = channel->states[plan->section_count - 1][EMG_Y1];
        emg_filter_hop(plan, channel, first, scratch->fine + 2);
        sums[EMG_LENGTH] = measure_and_cut(scratch, (size_t)plan->hop_samples);
        if (!plan->length_only) {
            add_counts(scratch->counts, (size_t)plan->hop_samples, plan->thresholds[index], sums);
        }

        sums[EMG_RAW] = channel->states[0][EMG_X1] >> 8;
        sums[EMG_STILL] = channel->still = count_still(plan, channel, first, before_q8);
        sums[EMG_HUM] = hum(plan, channel->states[1]);
        for (int row = 0; row < EMG_ROWS; row++) {
            values[row * plan->channels + index] = sums[row];
        }
    }
}
