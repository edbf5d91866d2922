/* The layouts of emg_core (62 kB) and emg_queue (33 kB), which are public only so that the caller can provide the memory. */
#ifndef EMG_STATE_H
#define EMG_STATE_H

#include <stdbool.h>
#include <stdint.h>

enum {
    EMG_MAX_CHANNELS = 16,
    EMG_MAX_FRAME_BYTES = 56,
    EMG_MAX_HOP_SAMPLES = 200,
    EMG_MAX_SECTIONS = 10,
    EMG_QUEUE_BYTES = 32768,

    /* 250 ms of any model's hops. The worst case is 26 slots of 10 ms at 16 channels and 2 kSPS. */
    EMG_RING_WORDS = 7040
};

typedef struct {
    int32_t kind, b0, b1, a1, a2;
} emg_section;

typedef struct {
    int32_t hop_samples, channels, frame_bytes, status_at[2], first_channels, first_sample, section_count, notch_zero_q12;

    /* Without a second chip, the first one's status is read again and none of its bits is used. */
    struct {
        uint32_t status_at, used;
    } chips[2];
    bool length_only, may_saturate;
    emg_section sections[EMG_MAX_SECTIONS];
    int32_t sample_at[EMG_MAX_CHANNELS], thresholds[EMG_MAX_CHANNELS];
} emg_plan;

typedef struct {
    int64_t states[EMG_MAX_SECTIONS][4];
    int32_t still;
} emg_channel;

/* One channel's hop, after the two samples that came before it. */
typedef struct {
    int64_t fine[2 + EMG_MAX_HOP_SAMPLES];
    int32_t counts[2 + EMG_MAX_HOP_SAMPLES];
} emg_scratch;

typedef struct {
    uint32_t slots, slot_words, newest, oldest, overruns;
    int64_t words[EMG_RING_WORDS];
} emg_ring;

typedef struct {
    emg_plan plan;

    /* The producer's own. */
    emg_channel channels[EMG_MAX_CHANNELS];
    emg_scratch scratch;
    uint8_t *write_at;
    const uint8_t *previous;
    uint32_t first_sample;
    int32_t filled, bridged;
    bool after_gap;

    /* Written by the producer, and read by the consumer. */
    uint32_t frames, missed, misframed, lead_off;
    emg_ring ring;
} emg_core;

typedef struct {
    uint32_t written, read;
    uint8_t bytes[EMG_QUEUE_BYTES];
} emg_queue;

#endif
