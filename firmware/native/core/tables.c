/* The tables of FixedMath, Activation and Crc32, built by the same integer steps on first use. */
#include "emg_internal.h"

static void build_logs(int16_t *logs)
{
    const int64_t two_over_ln2_q32 = 12392656037;
    int64_t log_q32 = (int64_t)9 << 32;
    for (int n = EMG_TABLE_SIZE / 2; n < EMG_TABLE_SIZE; n++) {
        logs[n] = (int16_t)((log_q32 + (1 << 23)) >> 24);
        log_q32 += two_over_ln2_q32 / (2 * n + 1);
    }

    for (int n = EMG_TABLE_SIZE / 2 - 1; n > 0; n--) {
        logs[n] = (int16_t)(logs[2 * n] - EMG_OCTAVE);
    }
}

static void build_roots(int16_t *roots)
{
    int32_t root = INT16_MAX;
    for (int32_t n = EMG_TABLE_SIZE - 1; n > 0; n--) {
        int32_t square = n << (2 * EMG_ROOT_BITS);
        while (root * root > square) {
            root = (root + square / root) / 2;
        }

        roots[n] = (int16_t)root;
    }
}

static void build_tanhs(int16_t *tanhs)
{
    const int64_t one = 1 << 30, step = 33543514;
    int64_t value = 0;
    for (int index = 0; index <= EMG_TANH_MIDDLE; index++) {
        tanhs[EMG_TANH_MIDDLE + index] = (int16_t)((value + (1 << 15)) >> 16);
        tanhs[EMG_TANH_MIDDLE - index] = (int16_t)-tanhs[EMG_TANH_MIDDLE + index];
        value = (value + step) * one / (one + value * step / one);
    }
}

static void build_crcs(uint32_t *crcs)
{
    for (uint32_t index = 0; index < 256; index++) {
        uint32_t value = index;
        for (int bit = 0; bit < 8; bit++) {
            value = (value >> 1) ^ ((value & 1) != 0 ? 0xEDB88320u : 0);
        }

        crcs[index] = value;
    }
}

/* Only the consumer's calls come here, so there is no race. */
const emg_tables *emg_get_tables(void)
{
    static emg_tables tables;
    static bool built;
    if (!built) {
        build_logs(tables.logs);
        build_roots(tables.roots);
        build_tanhs(tables.tanhs);
        build_crcs(tables.crcs);
        built = true;
    }

    return &tables;
}
