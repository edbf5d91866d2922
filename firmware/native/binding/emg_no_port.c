/* For a runtime without a front end, such as the POSIX host, in place of emg_esp32.c. It cannot be attached. */
#include "emg_port.h"

bool emg_port_attach(const emg_wiring *wiring, emg_core *core, emg_queue *queue)
{
    (void)wiring, (void)core, (void)queue;
    return false;
}

bool emg_port_start(int32_t rate_hz)
{
    (void)rate_hz;
    return false;
}

void emg_port_stop(void) {}

void emg_port_flush(void) {}

void emg_port_feed(void) {}
