/*
 * A lock-free ring of equal slots for one producer and one consumer. The producer alone moves `newest`, and always
 * owns that slot; the consumer alone moves `oldest`. A full ring refuses the new slot, so what waits is never overwritten.
 */
#include "emg_internal.h"

static uint32_t after(const emg_ring *ring, uint32_t slot)
{
    return slot + 1 == ring->slots ? 0 : slot + 1;
}

void emg_ring_start(emg_ring *ring, size_t slot_words)
{
    ring->slot_words = (uint32_t)slot_words;
    ring->slots = EMG_RING_WORDS / ring->slot_words;
    ring->newest = ring->oldest = ring->overruns = 0;
}

int64_t *emg_ring_open_slot(emg_ring *ring)
{
    return ring->words + ring->newest * ring->slot_words;
}

bool emg_ring_publish(emg_ring *ring)
{
    uint32_t next = after(ring, ring->newest);
    if (next == EMG_LOAD(ring->oldest)) {
        EMG_STORE(ring->overruns, ring->overruns + 1);
        return false;
    }

    EMG_STORE(ring->newest, next);
    return true;
}

uint32_t emg_ring_waiting(const emg_ring *ring)
{
    uint32_t newest = EMG_LOAD(ring->newest);
    return newest - ring->oldest + (newest < ring->oldest ? ring->slots : 0);
}

const int64_t *emg_ring_oldest(const emg_ring *ring)
{
    return emg_ring_waiting(ring) == 0 ? NULL : ring->words + ring->oldest * ring->slot_words;
}

void emg_ring_release(emg_ring *ring)
{
    EMG_STORE(ring->oldest, after(ring, ring->oldest));
}
