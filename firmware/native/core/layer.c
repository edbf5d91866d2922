/* The matrix kernel and Activation. DenseLayer.IsBounded keeps a real layer's sums within 32 bits; any other's wrap. */
#include "emg_internal.h"

enum { MAX_COLUMNS = 256, MAX_SHIFT = 30, LARGEST_ARGUMENT = 4095 };

/* Q10 to Q10, between table entries at every 1/32. */
static int32_t tanh_q10(const int16_t *tanhs, int32_t argument)
{
    int32_t value = (int32_t)emg_clamp(argument, -LARGEST_ARGUMENT, LARGEST_ARGUMENT);
    const int16_t *below = tanhs + EMG_TANH_MIDDLE + (value >> 5);
    return (below[0] * 32 + (below[1] - below[0]) * (value & 31) + 256) >> 9;
}

int emg_layer(const int16_t *weights, size_t weights_length, const int32_t *biases, size_t biases_length, const int32_t *inputs,
              size_t inputs_length, int32_t *outputs, size_t outputs_length, int32_t shift, bool use_tanh, int32_t low,
              int32_t high)
{
    size_t rows = biases_length, columns = rows == 0 ? 0 : weights_length / rows;
    if (columns == 0 || columns > MAX_COLUMNS || rows * columns != weights_length || inputs_length < columns ||
        outputs_length < rows) {
        return EMG_BAD_LENGTH;
    }

    /* Inputs have 12 bits, and products of 16 are the cheapest on every processor. */
    int16_t narrow[MAX_COLUMNS];
    int32_t lost_bits = 0;
    for (size_t column = 0; column < columns; column++) {
        narrow[column] = (int16_t)inputs[column];
        lost_bits |= narrow[column] ^ inputs[column];
    }

    if (lost_bits != 0 || shift < 0 || shift > MAX_SHIFT || (!use_tanh && low > high)) {
        return EMG_BAD_PLAN;
    }

    const int16_t *tanhs = emg_get_tables()->tanhs;
    for (size_t row = 0; row < rows; row++, weights += columns) {
        uint32_t sum = (uint32_t)biases[row];
        for (size_t column = 0; column < columns; column++) {
            sum += (uint32_t)(weights[column] * narrow[column]);
        }

        int32_t value = (int32_t)sum >> shift;
        outputs[row] = use_tanh ? tanh_q10(tanhs, value) : (int32_t)emg_clamp(value, low, high);
    }

    return EMG_OK;
}
