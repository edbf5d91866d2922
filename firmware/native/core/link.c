/* The link's lock-free transmit queue, and the framing of raw samples. docs/reference/protocol.md gives the layout. */
#include "emg_internal.h"

enum { VERSION_AT = 2, SEQUENCE_AT = 4, LENGTH_AT = 6, CHECK_AT = 8, INDEX_AT = 9, COUNT_AT = 13 };
enum { FRAME_BYTES_AT = 17, AXES_AT = 21, FRAMES_AT = 40, CRC_BYTES = 4, MOST_FRAME_BYTES = INDEX_AT + 1024 - FRAMES_AT };

static bool has_room(const emg_queue *queue, size_t length, int32_t limit)
{
    uint32_t waiting = queue->written - EMG_LOAD(queue->read);
    return waiting + length <= (size_t)emg_clamp(limit, 0, EMG_QUEUE_BYTES);
}

static size_t before_wrap(uint32_t position, size_t length)
{
    size_t left = EMG_QUEUE_BYTES - position % EMG_QUEUE_BYTES;
    return length < left ? length : left;
}

/* Copies bytes in without showing them to the other side, and returns the position after them. */
static uint32_t put(emg_queue *queue, uint32_t position, const uint8_t *bytes, size_t length)
{
    size_t first = before_wrap(position, length);
    EMG_COPY(queue->bytes + position % EMG_QUEUE_BYTES, bytes, first);
    EMG_COPY(queue->bytes, bytes + first, length - first);
    return position + (uint32_t)length;
}

static uint32_t extend_crc(uint32_t crc, const uint8_t *bytes, size_t length)
{
    const uint32_t *crcs = emg_get_tables()->crcs;
#pragma GCC unroll 4
    for (size_t at = 0; at < length; at++) {
        crc = (crc >> 8) ^ crcs[(crc ^ bytes[at]) & 0xFF];
    }

    return crc;
}

static void write_little_endian(uint8_t *bytes, uint32_t value, int count)
{
    for (int at = 0; at < count; at++, value >>= 8) {
        bytes[at] = (uint8_t)value;
    }
}

static void seal_and_queue(emg_queue *queue, uint8_t *head, const uint8_t *frames, size_t size)
{
    uint8_t crc[CRC_BYTES];
    uint32_t sum = 0;
    write_little_endian(head + LENGTH_AT, (uint32_t)(FRAMES_AT - INDEX_AT + size), 2);
    for (int at = VERSION_AT; at < CHECK_AT; at++) {
        sum += head[at];
    }

    head[CHECK_AT] = (uint8_t)~sum;
    write_little_endian(crc, ~extend_crc(extend_crc(UINT32_MAX, head, FRAMES_AT), frames, size), CRC_BYTES);
    uint32_t position = put(queue, queue->written, head, FRAMES_AT);
    position = put(queue, position, frames, size);
    EMG_STORE(queue->written, put(queue, position, crc, CRC_BYTES));
}

int emg_send(emg_queue *queue, const uint8_t *message, size_t message_length, int32_t length, int32_t limit)
{
    if (length < 0 || (size_t)length > message_length) {
        return EMG_BAD_LENGTH;
    }

    bool fits = has_room(queue, (size_t)length, limit);
    if (fits && length > 0) {
        EMG_STORE(queue->written, put(queue, queue->written, message, (size_t)length));
    }

    return fits;
}

int emg_send_samples(emg_queue *queue, const uint8_t *head, size_t head_length, const uint8_t *frames, size_t frames_length,
                     int32_t frame_count, int32_t sequence, int32_t limit)
{
    /* Frames of a status word and a sample or more also keep a message's count within its byte. */
    size_t frame_bytes = head_length < FRAMES_AT ? 0 : head[FRAME_BYTES_AT], left = (size_t)frame_count;
    if (frame_bytes < 2 * EMG_WORD_BYTES || frame_count < 1 || left > frames_length / frame_bytes) {
        return EMG_BAD_LENGTH;
    }

    uint8_t own[FRAMES_AT];
    uint32_t index = 0, number = (uint32_t)sequence;
    int refused = 0;
    EMG_COPY(own, head, FRAMES_AT);
    for (int at = COUNT_AT - 1; at >= INDEX_AT; at--) {
        index = (index << 8) | head[at];
    }

    while (left > 0) {
        size_t most = MOST_FRAME_BYTES / frame_bytes, count = left < most ? left : most, size = count * frame_bytes;
        write_little_endian(own + SEQUENCE_AT, number++, 2);
        write_little_endian(own + INDEX_AT, index, 4);
        own[COUNT_AT] = (uint8_t)count;
        if (has_room(queue, FRAMES_AT + size + CRC_BYTES, limit)) {
            seal_and_queue(queue, own, frames, size);
        } else {
            refused++;
        }

        own[AXES_AT] = 0;
        index += (uint32_t)count;
        frames += size;
        left -= count;
    }

    return refused;
}

size_t emg_drain(emg_queue *queue, uint8_t *bytes, size_t most)
{
    size_t waiting = EMG_LOAD(queue->written) - queue->read, length = waiting < most ? waiting : most;
    if (length > 0) {
        size_t first = before_wrap(queue->read, length);
        EMG_COPY(bytes, queue->bytes + queue->read % EMG_QUEUE_BYTES, first);
        EMG_COPY(bytes + first, queue->bytes, length - first);
        EMG_STORE(queue->read, queue->read + (uint32_t)length);
    }

    return length;
}
