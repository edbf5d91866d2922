/*
 * Turns a hop of frames into HopSums.Values, as ChannelFilter does. A filtered sample is at most 2^27 counts, so
 * steps fit 32 bits and a hop of squares stays below 2^62. The loops have no branches, so a compiler may vectorise them.
 */
#include "emg_internal.h"

enum { STILL_LIMIT = 1 << 14, COUNT_SCALE = 256 };

#define SQUARES_LIMIT ((uint64_t)1 << 53)

/* To whole counts, toward zero, in 32 bits. */
EMG_INLINE int32_t cut(int64_t value)
{
    int32_t floor = (int32_t)((uint64_t)value >> EMG_STATE_BITS);
    return floor - ((floor & -((int32_t)value & ((1 << EMG_STATE_BITS) - 1))) >> 31);
}

/* Cuts the samples, and returns the waveform length: twice the falls, plus the net rise. */
EMG_APART int64_t measure_and_cut(const int64_t *restrict fine, int32_t *restrict counts, size_t count)
{
    int64_t falls = 0;
    counts[0] = cut(fine[0]);
    counts[1] = cut(fine[1]);
    for (size_t index = 0; index < count; index++) {
        int64_t step = fine[index + 2] - fine[index + 1];
        falls += step & (step >> 63);
        counts[index + 2] = cut(fine[index + 2]);
    }

    return (fine[count + 1] - fine[1] - 2 * falls) >> EMG_STATE_BITS;
}

EMG_APART void add_counts(const int32_t *counts, size_t count, int32_t threshold, int64_t *sums)
{
    uint64_t squares = 0, magnitude = 0;
    uint32_t crossings = 0, turns = 0;
    int32_t small = threshold - 1;
    for (size_t index = 0; index < count; index++) {
        int32_t older = counts[index], before = counts[index + 1], value = counts[index + 2];
        uint32_t sign = (uint32_t)(value >> 31), size = ((uint32_t)value ^ sign) - sign;
        squares += (uint64_t)size * size;
        magnitude += size;

        /* Each condition is a sign bit. Mirrored if need be, this step rises. */
        int32_t mirror = (value - before) >> 31, rise = ((value - before) ^ mirror) - mirror, large = small - rise;
        int32_t rose = ((before - older) ^ mirror) - mirror, from = (before ^ mirror) - mirror;
        crossings += (uint32_t)(from & ~(from + rise - 1) & large) >> 31;
        turns += (uint32_t)(rose & -rise & (large | (small + rose))) >> 31;
    }

    sums[EMG_SQUARES] = (int64_t)(squares < SQUARES_LIMIT ? squares : SQUARES_LIMIT);
    sums[EMG_MAGNITUDE] = (int64_t)magnitude;
    sums[EMG_CROSSINGS] = (int64_t)crossings * COUNT_SCALE;
    sums[EMG_TURNS] = (int64_t)turns * COUNT_SCALE;
}

/* Looks back from the hop's last sample, which is cheaper than watching every one. */
static int32_t count_still(const emg_plan *plan, const emg_channel *channel, const uint8_t *first, int64_t before)
{
    int32_t count = 0;
    for (int32_t index = plan->hop_samples - 2; index >= 0; index--, count++) {
        if (emg_sample(first + index * plan->frame_bytes) != channel->states[0][EMG_X1]) {
            return count;
        }
    }

    count += before == channel->states[0][EMG_X1] ? channel->still + 1 : 0;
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
    size_t count = (size_t)plan->hop_samples;
    for (int32_t index = 0; index < plan->channels; index++) {
        emg_channel *channel = &core->channels[index];
        const uint8_t *first = frames + plan->sample_at[index] - 1;
        if (core->after_gap) {
            /* As if the first sample had always been there, so that an offset is no step. */
            *channel = (emg_channel){0};
            channel->states[0][EMG_X1] = channel->states[0][EMG_X2] = emg_sample(first);
        }

        int64_t before = channel->states[0][EMG_X1], sums[EMG_ROWS] = {0};
        scratch->fine[0] = channel->states[plan->section_count - 1][EMG_Y2];
        scratch->fine[1] = channel->states[plan->section_count - 1][EMG_Y1];
        emg_filter_hop(plan, channel->states, first, scratch->fine + 2);
        sums[EMG_LENGTH] = measure_and_cut(scratch->fine, scratch->counts, count);
        if (!plan->length_only) {
            add_counts(scratch->counts, count, plan->thresholds[index], sums);
        }

        sums[EMG_RAW] = channel->states[0][EMG_X1] >> EMG_STATE_BITS;
        sums[EMG_STILL] = channel->still = count_still(plan, channel, first, before);
        sums[EMG_HUM] = hum(plan, channel->states[1]);
        for (int row = 0; row < EMG_ROWS; row++) {
            values[row * plan->channels + index] = sums[row];
        }
    }
}
