/*
 * The portable core of the accelerator: C99, no allocation, no platform header, and the bits of the managed code.
 * Arrays are laid out as IAccelerator describes them. Every call checks every length and plan, and a call that
 * returns EMG_BAD_PLAN or EMG_BAD_LENGTH has changed nothing.
 */
#ifndef EMG_CORE_H
#define EMG_CORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "emg_state.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { EMG_OK = 0, EMG_BAD_PLAN = -1, EMG_BAD_LENGTH = -2 };

/* Neither side may be running. A zeroed emg_core is valid before this: it refuses frames and has no hop. */
int emg_start(emg_core *core, const int32_t *plan, size_t plan_length);

/*
 * The producer's only call. The frame is as the bus delivered it, core->plan.frame_bytes long, and `missed` frames
 * went unread just before it. The frame that ends a hop pays for filtering all of it.
 */
int emg_push_frame(emg_core *core, const uint8_t *frame, size_t frame_length, uint32_t missed);

/* The consumer's call, safe beside the producer on another processor. Returns 1 with a hop, 0 without, or an error. */
int emg_take_hop(emg_core *core, int64_t *values, size_t values_length, int32_t *facts, size_t facts_length, uint8_t *frames,
                 size_t frames_length);

/*
 * The link's transmit queue, empty when zeroed. One thread sends, and one other may drain.
 * emg_send returns 1 if the message was queued and 0 if not; emg_send_samples, how many messages were refused.
 */
int emg_send(emg_queue *queue, const uint8_t *message, size_t message_length, int32_t length, int32_t limit);
int emg_send_samples(emg_queue *queue, const uint8_t *head, size_t head_length, const uint8_t *frames, size_t frames_length,
                     int32_t frame_count, int32_t sequence, int32_t limit);

/* Moves the oldest bytes out, and returns how many. */
size_t emg_drain(emg_queue *queue, uint8_t *bytes, size_t most);

/* These two and emg_send_samples share tables that the first call builds, so they all belong to one thread. */
int emg_update_features(const int32_t *plan, size_t plan_length, const int64_t *values, size_t values_length, int64_t *state,
                        size_t state_length, const int32_t *centres, size_t centres_length, const int32_t *gains,
                        size_t gains_length, int32_t *inputs, size_t inputs_length);

int emg_layer(const int16_t *weights, size_t weights_length, const int32_t *biases, size_t biases_length, const int32_t *inputs,
              size_t inputs_length, int32_t *outputs, size_t outputs_length, int32_t shift, bool use_tanh, int32_t low,
              int32_t high);

#ifdef __cplusplus
}
#endif

#endif
