/* Reads a signal plan, and refuses any that could overflow or reach outside a frame. */
#include "emg_internal.h"

#define ONE ((int64_t)1 << EMG_FRACTION_BITS)

enum { HOP_SAMPLES, CHANNELS, SUM_MASK, FRAME_BYTES, FIRST_STATUS, SECOND_STATUS, FIRST_CHANNELS, FIRST_SAMPLE, SECTIONS, HEAD };
enum { CHIP_CHANNELS = 8, LARGEST_STEP = 1 << 28 };

static bool within(int32_t value, int32_t low, int32_t high)
{
    return value >= low && value <= high;
}

/* Whether Q squared is at most thirds / 3. */
static bool is_damped(const emg_section *section, int thirds)
{
    int64_t damping = ONE - section->a2;
    return 3 * (ONE + section->a1 + section->a2) * (ONE - section->a1 + section->a2) <= 4 * thirds * damping * damping;
}

/* FilterSection's constructor and IsBounded. */
bool emg_make_section(emg_section *section, int32_t kind, int32_t a1, int32_t a2)
{
    int64_t at_dc = ONE + a1 + a2, at_nyquist = ONE - a1 + a2;
    if (!within(kind, EMG_HIGH_PASS, EMG_DIFFERENCE) || a2 < 0 || ONE - a2 < ONE >> 10 || at_dc < ONE >> 12 ||
        at_nyquist < ONE >> 12) {
        return false;
    }

    section->kind = kind;
    section->a1 = a1;
    section->a2 = a2;
    section->b0 = (int32_t)(kind == EMG_NOTCH ? (ONE + a2) / 2 : (kind == EMG_HIGH_PASS ? at_nyquist : at_dc) / 4);
    section->b1 = kind == EMG_NOTCH ? a1 : (kind == EMG_HIGH_PASS ? -2 : 2) * section->b0;
    return kind == EMG_DIFFERENCE ? a1 == 0 && a2 == 0 : kind == EMG_NOTCH || is_damped(section, 3);
}

/*
 * A filter amplifies no input by more than 1 plus twice the sum of its Hankel singular values. For a cascade, that sum is
 * at most the total of each section's own, times the others' peak gains. A difference, a notch with an even A2 (exactly half
 * of one plus an all-pass) and a high- or low-pass with Q squared up to 2/3 each have a sum of at most 1 and a peak below 1.033.
 * Six of them thus gain less than 1 + 12 * 1.033^5 = 15.2, where 16 would take a full-scale input to the state's limit.
 */
static bool is_tame(const emg_section *section)
{
    return section->kind == EMG_NOTCH ? section->a2 % 2 == 0 : is_damped(section, 2);
}

static bool read_sections(emg_plan *plan, const int32_t *words)
{
    plan->may_saturate = false;
    for (int32_t index = 0; index < plan->section_count; index++, words += 3) {
        int32_t kind = words[0];
        bool in_place = index == 0   ? kind == EMG_HIGH_PASS || kind == EMG_DIFFERENCE
                        : index == 1 ? kind == EMG_NOTCH
                                     : kind != EMG_DIFFERENCE;
        if (!in_place || !emg_make_section(&plan->sections[index], kind, words[1], words[2])) {
            return false;
        }

        plan->may_saturate = plan->may_saturate || !is_tame(&plan->sections[index]);
    }

    plan->notch_zero_q12 = (int32_t)((int64_t)plan->sections[1].a1 * 4096 / plan->sections[1].b0);
    return true;
}

static bool read_layout(emg_plan *plan, const int32_t *head, const int32_t *words)
{
    if (!within(head[FRAME_BYTES], 2 * EMG_WORD_BYTES, EMG_MAX_FRAME_BYTES) ||
        !within(head[FIRST_STATUS], 0, head[FRAME_BYTES] - 2 * EMG_WORD_BYTES) ||
        !within(head[SECOND_STATUS], -1, head[FRAME_BYTES] - 2 * EMG_WORD_BYTES) ||
        !within(head[FIRST_CHANNELS], 1, CHIP_CHANNELS)) {
        return false;
    }

    int32_t last_word = head[FRAME_BYTES] - EMG_WORD_BYTES;
    plan->frame_bytes = head[FRAME_BYTES];
    plan->status_at[0] = head[FIRST_STATUS];
    plan->status_at[1] = head[SECOND_STATUS];
    plan->first_channels = head[FIRST_CHANNELS];
    uint32_t used = (1u << plan->channels) - 1;
    plan->chips[0].status_at = (uint32_t)head[FIRST_STATUS];
    plan->chips[0].used = used & ((1u << plan->first_channels) - 1);
    plan->chips[1].status_at = (uint32_t)head[head[SECOND_STATUS] < 0 ? FIRST_STATUS : SECOND_STATUS];
    plan->chips[1].used = head[SECOND_STATUS] < 0 ? 0 : (used >> plan->first_channels) & 0xFF;

    bool valid = true;
    for (int32_t channel = 0; channel < plan->channels; channel++, words += 2) {
        valid = valid && within(words[0], EMG_WORD_BYTES, last_word);
        plan->sample_at[channel] = words[0];

        /* A step of 0 makes no crossing or turn, and none passes the largest, so the counts stay the same. */
        plan->thresholds[channel] = (int32_t)emg_clamp(words[1], 1, LARGEST_STEP + 1);
    }

    return valid;
}

int emg_read_plan(emg_plan *plan, const int32_t *words, size_t length)
{
    if (length < HEAD) {
        return EMG_BAD_LENGTH;
    }

    if (!within(words[HOP_SAMPLES], 1, EMG_MAX_HOP_SAMPLES) || !within(words[CHANNELS], 1, EMG_MAX_CHANNELS) ||
        !within(words[SECTIONS], 2, EMG_MAX_SECTIONS)) {
        return EMG_BAD_PLAN;
    }

    int32_t channels_at = HEAD + 3 * words[SECTIONS];
    if (length != (size_t)(channels_at + 2 * words[CHANNELS])) {
        return EMG_BAD_LENGTH;
    }

    plan->first_sample = words[FIRST_SAMPLE];
    plan->hop_samples = words[HOP_SAMPLES];
    plan->channels = words[CHANNELS];
    plan->section_count = words[SECTIONS];
    plan->length_only = words[SECTIONS] == 2 && words[HEAD] == EMG_DIFFERENCE && words[SUM_MASK] == 1 << EMG_LENGTH;
    return read_sections(plan, words + HEAD) && read_layout(plan, words, words + channels_at) ? EMG_OK : EMG_BAD_PLAN;
}
