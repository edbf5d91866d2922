/* What the binding needs of a processor. Only the interpreter's thread calls these. */
#ifndef EMG_PORT_H
#define EMG_PORT_H

#include "emg_core.h"

#ifdef __cplusplus
extern "C" {
#endif

/* In the order of Native.Attach's array. */
typedef struct {
    int32_t spi_bus, clock_hz, select_pins[2], ready_pin, enable_pin, uart;
} emg_wiring;

/* The runtime has opened the bus, the pins and the UART by now. The other calls follow only if this succeeds. */
bool emg_port_attach(const emg_wiring *wiring, emg_core *core, emg_queue *queue);

/* Begins to push frames, as the core's plan lays them out. */
bool emg_port_start(int32_t rate_hz);

/* On return, nothing uses the bus or pushes a frame. */
void emg_port_stop(void);

/* There are new bytes in the queue. */
void emg_port_flush(void);

void emg_port_feed(void);

#ifdef __cplusplus
}
#endif

#endif
