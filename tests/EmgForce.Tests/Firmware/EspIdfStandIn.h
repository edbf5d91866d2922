/* The shapes of what emg_esp32.c uses of ESP-IDF 5.5.4: enough to catch a slip of syntax or type, and no more. */
#include <stddef.h>
#include <stdint.h>

typedef int BaseType_t, esp_err_t, gpio_num_t;
typedef unsigned UBaseType_t;
typedef struct task *TaskHandle_t;
typedef struct rtos_queue *QueueHandle_t, *SemaphoreHandle_t;
typedef struct spi_device *spi_device_handle_t;
typedef void (*TaskFunction_t)(void *);
typedef struct {
    uint8_t mode;
    int clock_speed_hz, spics_io_num, queue_size;
} spi_device_interface_config_t;
typedef struct {
    size_t length;
    const void *tx_buffer;
    void *rx_buffer;
} spi_transaction_t;

enum { pdFALSE, pdTRUE, pdPASS = 1, ESP_OK = 0, SPI2_HOST, GPIO_INTR_NEGEDGE, eSetValueWithOverwrite };
#define portMAX_DELAY UINT32_MAX

uint32_t pdMS_TO_TICKS(uint32_t ms);
void portYIELD_FROM_ISR(BaseType_t woken);
BaseType_t xPortGetCoreID(void);
BaseType_t xTaskCreatePinnedToCore(TaskFunction_t, const char *, uint32_t, void *, UBaseType_t, TaskHandle_t *, BaseType_t);
BaseType_t xTaskNotifyFromISR(TaskHandle_t, uint32_t value, int action, BaseType_t *woken);
BaseType_t xTaskNotifyWait(uint32_t, uint32_t, uint32_t *value, uint32_t ticks);
BaseType_t xTaskNotifyGive(TaskHandle_t);
uint32_t ulTaskNotifyTake(BaseType_t clear, uint32_t ticks);
QueueHandle_t xQueueCreate(UBaseType_t items, UBaseType_t item_bytes);
BaseType_t xQueueSend(QueueHandle_t, const void *, uint32_t ticks);
BaseType_t xQueuePeek(QueueHandle_t, void *, uint32_t ticks);
BaseType_t xQueueReceive(QueueHandle_t, void *, uint32_t ticks);
BaseType_t xQueueReset(QueueHandle_t);
SemaphoreHandle_t xSemaphoreCreateMutex(void);
BaseType_t xSemaphoreTake(SemaphoreHandle_t, uint32_t ticks);
BaseType_t xSemaphoreGive(SemaphoreHandle_t);
int64_t esp_timer_get_time(void);
esp_err_t gpio_set_level(gpio_num_t, uint32_t level);
esp_err_t gpio_set_intr_type(gpio_num_t, int type);
esp_err_t gpio_isr_handler_add(gpio_num_t, void (*handler)(void *), void *);
esp_err_t gpio_isr_handler_remove(gpio_num_t);
esp_err_t spi_bus_add_device(int host, const spi_device_interface_config_t *, spi_device_handle_t *);
esp_err_t spi_device_polling_transmit(spi_device_handle_t, spi_transaction_t *);
int uart_write_bytes(int port, const void *, size_t);
