/* The accelerator's tasks, for ESP-IDF 5.5.4. NEVER COMPILED FOR OR RUN ON AN ESP32: see docs/status.md. */
/*
 * The runtime (nf-interpreter a3e8139a) opens SPI bus n as SPI2_HOST + n - 1, and C# uses it only before Start and after Stop.
 * It installs COMn as UART n - 1 with no transmit buffer, so one task drains our queue with blocking writes and C# only reads.
 * It ticks every 10 ms, so the enable line drops 140 to 150 ms after the last Feed.
 */
#include <string.h>

#include "freertos/FreeRTOS.h"

#include "driver/gpio.h"
#include "driver/spi_master.h"
#include "driver/uart.h"
#include "esp_timer.h"
#include "freertos/queue.h"
#include "freertos/semphr.h"
#include "freertos/task.h"

#include "emg_port.h"

enum { WATCHDOG_MS = 150, WAITING_FRAMES = 64, STACK_BYTES = 4096, SPI_MODE = 1, RDATA = 0x12 };

/* Above the runtime's tasks, which reach 12. A late read loses a frame, and a late refill only delays the link. */
enum { FILTER_PRIORITY = 15, SEND_PRIORITY, READ_PRIORITY, WATCH_PRIORITY };

typedef struct {
    uint32_t missed;
    uint8_t bytes[EMG_MAX_FRAME_BYTES];
} frame;

static emg_wiring wiring;
static emg_core *core;
static emg_queue *queue;
static spi_device_handle_t spi;
static TaskHandle_t reader, sender, watchdog;
static QueueHandle_t frames;
static SemaphoreHandle_t bus_lock, core_lock;

/* Under bus_lock. The period is 0 while stopped. */
static uint32_t period_us, last_edge_us;
static bool first_frame;

static void on_ready(void *unused)
{
    BaseType_t woken = pdFALSE;
    (void)unused;
    xTaskNotifyFromISR(reader, (uint32_t)esp_timer_get_time(), eSetValueWithOverwrite, &woken);
    portYIELD_FROM_ISR(woken);
}

static bool read_chip(int chip, uint8_t *bytes, size_t count)
{
    /* Whole words in internal memory, or the driver would allocate a DMA buffer for each transfer. */
    static uint32_t request[EMG_MAX_FRAME_BYTES / 4], reply[EMG_MAX_FRAME_BYTES / 4];
    spi_transaction_t transfer = { .length = 32 * ((count + 3) / 4), .tx_buffer = request, .rx_buffer = reply };
    request[0] = core->plan.status_at[0] > 0 ? RDATA : 0;
    gpio_set_level(wiring.select_pins[chip], 0);
    esp_err_t result = spi_device_polling_transmit(spi, &transfer);
    gpio_set_level(wiring.select_pins[chip], 1);
    memcpy(bytes, reply, count);
    return result == ESP_OK;
}

static void read_frame(uint32_t edge_us)
{
    const emg_plan *plan = &core->plan;
    size_t all = (size_t)plan->frame_bytes;
    size_t first = wiring.select_pins[1] < 0 || plan->status_at[1] < 0 ? all : (size_t)(plan->status_at[1] - plan->status_at[0]);

    /* From the time, since edges merge while a write to flash holds the interrupt off. */
    uint32_t periods = first_frame ? 1 : (edge_us - last_edge_us + period_us / 8) / period_us;
    frame next = { .missed = periods > 1 ? periods - 1 : 0 };
    if (first <= all && read_chip(0, next.bytes, first) && (first == all || read_chip(1, next.bytes + first, all - first)) &&
        xQueueSend(frames, &next, 0) == pdTRUE) {
        last_edge_us = edge_us;
        first_frame = false;
    }
}

static void read_task(void *unused)
{
    (void)unused;
    for (uint32_t edge_us;;) {
        xTaskNotifyWait(0, 0, &edge_us, portMAX_DELAY);
        xSemaphoreTake(bus_lock, portMAX_DELAY);
        if (period_us > 0) {
            read_frame(edge_us);
        }
        xSemaphoreGive(bus_lock);
    }
}

/* Apart from the reader, because the frame that ends a hop may take longer to push than a frame lasts. */
static void filter_task(void *unused)
{
    (void)unused;
    for (frame next;;) {
        xQueuePeek(frames, &next, portMAX_DELAY);
        xSemaphoreTake(core_lock, portMAX_DELAY);
        if (xQueueReceive(frames, &next, 0) == pdTRUE) {
            emg_push_frame(core, next.bytes, (size_t)core->plan.frame_bytes, next.missed);
        }
        xSemaphoreGive(core_lock);
    }
}

static void send_task(void *unused)
{
    (void)unused;
    for (uint8_t bytes[256];;) {
        size_t count = emg_drain(queue, bytes, sizeof bytes);
        if (count > 0) {
            uart_write_bytes(wiring.uart - 1, bytes, count);
        } else {
            ulTaskNotifyTake(pdTRUE, portMAX_DELAY);
        }
    }
}

static void watch_task(void *unused)
{
    (void)unused;
    for (;;) {
        ulTaskNotifyTake(pdTRUE, portMAX_DELAY);
        while (ulTaskNotifyTake(pdTRUE, pdMS_TO_TICKS(WATCHDOG_MS)) > 0) {
        }

        /* Only C# raises it again. */
        if (wiring.enable_pin >= 0) {
            gpio_set_level(wiring.enable_pin, 0);
        }
    }
}

/* The interpreter is on core 1 of an ESP32, and on core 0 of an ESP32-S3. */
static bool spawn(TaskFunction_t task, const char *name, UBaseType_t priority, TaskHandle_t *handle)
{
    return xTaskCreatePinnedToCore(task, name, STACK_BYTES, NULL, priority, handle, 1 - xPortGetCoreID()) == pdPASS;
}

bool emg_port_attach(const emg_wiring *board, emg_core *sums, emg_queue *link)
{
    /* A second device on the runtime's bus. Like the runtime's own, it leaves the chip selects to GPIO. */
    spi_device_interface_config_t device = {
        .mode = SPI_MODE, .clock_speed_hz = board->clock_hz, .spics_io_num = -1, .queue_size = 1 };
    wiring = *board;
    core = sums;
    queue = link;
    frames = xQueueCreate(WAITING_FRAMES, sizeof(frame));
    bus_lock = xSemaphoreCreateMutex();
    core_lock = xSemaphoreCreateMutex();
    return frames && bus_lock && core_lock && spi_bus_add_device(SPI2_HOST + wiring.spi_bus - 1, &device, &spi) == ESP_OK &&
           spawn(watch_task, "emg_watch", WATCH_PRIORITY, &watchdog) && spawn(read_task, "emg_read", READ_PRIORITY, &reader) &&
           spawn(send_task, "emg_send", SEND_PRIORITY, &sender) && spawn(filter_task, "emg_filter", FILTER_PRIORITY, NULL);
}

bool emg_port_start(int32_t rate_hz)
{
    xSemaphoreTake(bus_lock, portMAX_DELAY);
    period_us = 1000000 / (uint32_t)rate_hz;
    first_frame = true;
    xSemaphoreGive(bus_lock);

    /* The runtime has installed the interrupt service, and adding a handler enables the pin's interrupt. */
    return gpio_set_intr_type(wiring.ready_pin, GPIO_INTR_NEGEDGE) == ESP_OK &&
           gpio_isr_handler_add(wiring.ready_pin, on_ready, NULL) == ESP_OK;
}

void emg_port_stop(void)
{
    gpio_isr_handler_remove(wiring.ready_pin);
    xSemaphoreTake(bus_lock, portMAX_DELAY);
    period_us = 0;
    xSemaphoreGive(bus_lock);
    xSemaphoreTake(core_lock, portMAX_DELAY);
    xQueueReset(frames);
    xSemaphoreGive(core_lock);
}

void emg_port_flush(void)
{
    xTaskNotifyGive(sender);
}

void emg_port_feed(void)
{
    xTaskNotifyGive(watchdog);
}
