/* Groups frames in hops, bridges lost ones, and passes each finished hop through the ring. */
#include "emg_internal.h"

/* HopFact. A slot holds the hop's own facts, then its values, then its frames. */
enum { LAST_SAMPLE, LEAD_OFF, AFTER_GAP, BRIDGED, HOP_FACTS };
enum { WAITING = HOP_FACTS, NEWEST_LEAD_OFF, FRAMES, MISSED, MISFRAMED, OVERRUNS, FACTS };
enum { FACT_WORDS = HOP_FACTS / 2, MOST_BRIDGED = 3, STATUS_MARK = 0xC };

static size_t value_count(const emg_plan *plan)
{
    return (size_t)(EMG_ROWS * plan->channels);
}

static size_t hop_bytes(const emg_plan *plan)
{
    return (size_t)(plan->hop_samples * plan->frame_bytes);
}

/* A status word is the mark, 8 bits for the positive inputs, 8 for the negative ones, and 4 of GPIO. A sample's byte follows. */
EMG_INLINE uint32_t status(const emg_plan *plan, const uint8_t *frame, int chip)
{
    return emg_big_endian(frame + plan->chips[chip].status_at);
}

EMG_INLINE uint32_t lead_off_mask(const emg_plan *plan, uint32_t first, uint32_t second)
{
    return (((first | first >> 8) >> 12) & plan->chips[0].used) | (((second | second >> 8) >> 12) & plan->chips[1].used)
                                                                      << plan->first_channels;
}

/* Starts a hop, this many samples after the start of the one in hand. */
static void open_hop(emg_core *core, uint32_t advance, bool after_gap)
{
    core->first_sample += advance;
    core->filled = core->bridged = 0;
    core->write_at = (uint8_t *)(emg_ring_open_slot(&core->ring) + FACT_WORDS + value_count(&core->plan));
    core->after_gap = after_gap;
    core->previous = after_gap ? NULL : core->previous;
}

EMG_APART void close_hop(emg_core *core)
{
    const emg_plan *plan = &core->plan;
    int64_t *slot = emg_ring_open_slot(&core->ring);
    const int32_t facts[HOP_FACTS] = {
        (int32_t)(core->first_sample + (uint32_t)plan->hop_samples - 1),
        (int32_t)lead_off_mask(plan, status(plan, core->previous, 0), status(plan, core->previous, 1)), core->after_gap,
        core->bridged};
    EMG_COPY(slot, facts, sizeof facts);
    emg_sum_hop(core, core->write_at - hop_bytes(plan), slot + FACT_WORDS);
    open_hop(core, (uint32_t)plan->hop_samples, !emg_ring_publish(&core->ring));
}

EMG_INLINE void append(emg_core *core, const uint8_t *frame, bool repeated)
{
    EMG_COPY(core->write_at, frame, (size_t)core->plan.frame_bytes);
    if (repeated) {
        core->write_at[core->plan.status_at[0]] = 0;
        core->bridged++;
    }

    core->previous = core->write_at;
    core->write_at += core->plan.frame_bytes;
    if (++core->filled == core->plan.hop_samples) {
        close_hop(core);
    }
}

/* A few lost frames repeat their predecessor. More, or any without one, drop the hop in hand and restart the filters. */
EMG_APART void bridge(emg_core *core, uint32_t lost)
{
    for (; lost > 0 && lost <= MOST_BRIDGED && core->previous != NULL; lost--) {
        append(core, core->previous, true);
    }

    if (lost > 0) {
        open_hop(core, (uint32_t)core->filled + lost, true);
    }
}

int emg_start(emg_core *core, const int32_t *plan, size_t plan_length)
{
    emg_plan checked = {0};
    int result = emg_read_plan(&checked, plan, plan_length);
    if (result == EMG_OK) {
        core->plan = checked;
        core->first_sample = (uint32_t)checked.first_sample;
        core->frames = core->missed = core->misframed = core->lead_off = 0;
        emg_ring_start(&core->ring, FACT_WORDS + value_count(&checked) + (hop_bytes(&checked) + 7) / 8);
        open_hop(core, 0, true);
    }

    return result;
}

int emg_push_frame(emg_core *core, const uint8_t *frame, size_t frame_length, uint32_t missed)
{
    if (frame_length != (size_t)core->plan.frame_bytes || frame_length == 0) {
        return EMG_BAD_LENGTH;
    }

    EMG_STORE(core->frames, core->frames + 1);
    if (missed > 0) {
        EMG_STORE(core->missed, core->missed + missed);
        bridge(core, missed);
    }

    uint32_t first = status(&core->plan, frame, 0), second = status(&core->plan, frame, 1);
    if (first >> 28 == STATUS_MARK && second >> 28 == STATUS_MARK) {
        EMG_STORE(core->lead_off, lead_off_mask(&core->plan, first, second));
        append(core, frame, false);
    } else {
        EMG_STORE(core->misframed, core->misframed + 1);
        bridge(core, 1);
    }

    return EMG_OK;
}

int emg_take_hop(emg_core *core, int64_t *values, size_t values_length, int32_t *facts, size_t facts_length, uint8_t *frames,
                 size_t frames_length)
{
    const emg_plan *plan = &core->plan;
    if (values_length < value_count(plan) || facts_length < FACTS || frames_length < hop_bytes(plan)) {
        return EMG_BAD_LENGTH;
    }

    const int64_t *slot = emg_ring_oldest(&core->ring);
    if (slot != NULL) {
        EMG_COPY(facts, slot, HOP_FACTS * sizeof *facts);
        EMG_COPY(values, slot + FACT_WORDS, value_count(plan) * sizeof *values);
        EMG_COPY(frames, slot + FACT_WORDS + value_count(plan), hop_bytes(plan));
        emg_ring_release(&core->ring);
    }

    facts[WAITING] = (int32_t)emg_ring_waiting(&core->ring);
    facts[NEWEST_LEAD_OFF] = (int32_t)EMG_LOAD(core->lead_off);
    facts[FRAMES] = (int32_t)EMG_LOAD(core->frames);
    facts[MISSED] = (int32_t)EMG_LOAD(core->missed);
    facts[MISFRAMED] = (int32_t)EMG_LOAD(core->misframed);
    facts[OVERRUNS] = (int32_t)EMG_LOAD(core->ring.overruns);
    return slot != NULL;
}
