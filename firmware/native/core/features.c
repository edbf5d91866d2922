/*
 * FeatureTrack.Update, for every feature. Real sums cannot overflow, but the values and the state are the caller's,
 * so additions wrap and what enters a product is bounded first.
 */
#include "emg_internal.h"

enum { CHANNELS, LIMIT, HEAD };
enum { SUM, SCALE, HOPS, TRANSFORM, A1, A2, STATE_AT, FIELDS };
enum { WINDOW, LEAKY, LOW_PASS };
enum { NONE, ROOT, LOG };
enum { MAX_HOPS = 255, GAIN_BITS = 24 };

static int64_t log2_q8(const emg_tables *tables, int64_t value)
{
    int32_t octaves = 0;
    for (; value >= EMG_TABLE_SIZE << 12; value >>= 16) {
        octaves += 16;
    }

    for (; value >= EMG_TABLE_SIZE; value >>= 4) {
        octaves += 4;
    }

    return octaves * EMG_OCTAVE + tables->logs[value];
}

static int64_t root(const emg_tables *tables, int64_t value)
{
    int doublings = 0;
    for (; value >= EMG_TABLE_SIZE; value >>= 4) {
        doublings += 2;
    }

    return ((int64_t)tables->roots[value] << doublings) >> EMG_ROOT_BITS;
}

static int32_t history_length(const int32_t *feature, int32_t channels)
{
    return channels * (feature[SCALE] == WINDOW ? feature[HOPS] : feature[SCALE] == LOW_PASS ? 4 : 0);
}

static int check(const int32_t *feature, int32_t channels, const int64_t *state, size_t state_length)
{
    emg_section smoother;
    if ((uint32_t)feature[SUM] > EMG_TURNS || (uint32_t)feature[SCALE] > LOW_PASS || (uint32_t)feature[TRANSFORM] > LOG ||
        feature[HOPS] < 1 || feature[HOPS] > MAX_HOPS || feature[STATE_AT] < 0 ||
        (feature[SCALE] == LOW_PASS && !emg_make_section(&smoother, EMG_LOW_PASS, feature[A1], feature[A2]))) {
        return EMG_BAD_PLAN;
    }

    int32_t history = history_length(feature, channels);
    if ((size_t)feature[STATE_AT] + (size_t)(1 + channels + history) > state_length) {
        return EMG_BAD_LENGTH;
    }

    int64_t row = state[feature[STATE_AT]];
    return row == 0 || (row > 0 && row <= history - channels) ? EMG_OK : EMG_BAD_PLAN;
}

static int64_t smooth(const emg_section *smoother, int64_t *state, int64_t sum)
{
    for (int index = 0; index < 4; index++) {
        state[index] = emg_clamp(state[index], -EMG_STATE_LIMIT, EMG_STATE_LIMIT);
    }

    return emg_section_next(smoother, state, emg_clamp(sum, -EMG_STATE_LIMIT, EMG_STATE_LIMIT));
}

/* Takes in a hop's sums, and gives each channel's level. */
static void track(const int32_t *feature, int32_t channels, const int64_t *sums, int64_t *state, int64_t *levels)
{
    int64_t row = state[0], *running = state + 1, *past = running + channels;
    if (feature[SCALE] == LEAKY) {
        for (int32_t at = 0; at < channels; at++) {
            levels[at] = running[at] = (int64_t)((uint64_t)sums[at] + (uint64_t)(running[at] - running[at] / feature[HOPS]));
        }
    } else if (feature[SCALE] == WINDOW) {
        for (int32_t at = 0; at < channels; at++) {
            levels[at] = running[at] = (int64_t)((uint64_t)sums[at] + (uint64_t)running[at] - (uint64_t)past[row + at]);
            past[row + at] = sums[at];
        }
    } else {
        emg_section smoother;
        emg_make_section(&smoother, EMG_LOW_PASS, feature[A1], feature[A2]);
        for (int32_t at = 0; at < channels; at++) {
            levels[at] = smooth(&smoother, past + 4 * at, sums[at]);
        }
    }

    state[0] = row + 2 * channels <= history_length(feature, channels) ? row + channels : 0;
}

/* A level ends up from 0 to 2^31, so less a centre and times a gain it fits 64 bits. */
static void scale(const int32_t *plan, int32_t transform, const int64_t *levels, const int32_t *centres, const int32_t *gains,
                  int32_t *inputs)
{
    const emg_tables *tables = emg_get_tables();
    int32_t channels = plan[CHANNELS], limit = plan[LIMIT];
    for (int32_t at = 0; at < channels; at++) {
        int64_t level = levels[at] < 0 ? 0 : levels[at];
        level = transform == LOG ? log2_q8(tables, level) : transform == ROOT ? root(tables, level) : level;
        level = level < INT32_MAX ? level : INT32_MAX;
        inputs[at] = (int32_t)emg_clamp(((level - centres[at]) * gains[at]) >> GAIN_BITS, -limit, limit);
    }
}

int emg_update_features(const int32_t *plan, size_t plan_length, const int64_t *values, size_t values_length, int64_t *state,
                        size_t state_length, const int32_t *centres, size_t centres_length, const int32_t *gains,
                        size_t gains_length, int32_t *inputs, size_t inputs_length)
{
    if (plan_length < HEAD || (plan_length - HEAD) % FIELDS != 0) {
        return EMG_BAD_LENGTH;
    }

    int32_t channels = plan[CHANNELS];
    if (channels < 1 || channels > EMG_MAX_CHANNELS || plan[LIMIT] < 0) {
        return EMG_BAD_PLAN;
    }

    size_t count = (plan_length - HEAD) / FIELDS * (size_t)channels, taken = 0;
    if (values_length < (size_t)((EMG_TURNS + 1) * channels) || centres_length < count || gains_length < count ||
        inputs_length < count) {
        return EMG_BAD_LENGTH;
    }

    const int32_t *end = plan + plan_length;
    for (const int32_t *feature = plan + HEAD; feature != end; feature += FIELDS) {
        /* States that overlapped would change a row's position after it was checked. */
        int result = (size_t)feature[STATE_AT] < taken ? EMG_BAD_PLAN : check(feature, channels, state, state_length);
        if (result != EMG_OK) {
            return result;
        }

        taken = (size_t)feature[STATE_AT] + (size_t)(1 + channels + history_length(feature, channels));
    }

    if (inputs == plan) {
        return EMG_BAD_PLAN;
    }

    for (const int32_t *feature = plan + HEAD; feature != end; feature += FIELDS) {
        int64_t levels[EMG_MAX_CHANNELS];
        track(feature, channels, values + feature[SUM] * channels, state + feature[STATE_AT], levels);
        scale(plan, feature[TRANSFORM], levels, centres, gains, inputs);
        centres += channels;
        gains += channels;
        inputs += channels;
    }

    return EMG_OK;
}
