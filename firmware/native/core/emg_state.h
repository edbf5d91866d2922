/* The layout of emg_core, which is public only so that the caller can provide its memory (about 66 kB). */
#ifndef EMG_STATE_H
#define EMG_STATE_H

#include <stdint.h>

enum { EMG_MAX_CHANNELS = 16, EMG_MAX_FRAME_BYTES = 56 };

typedef struct {
    int32_t frame_bytes, status_at[2], first_channels;
} emg_plan;

typedef struct {
    emg_plan plan;
} emg_core;

typedef struct {
    uint32_t written, read;
    uint8_t bytes[32768];
} emg_queue;

#endif
