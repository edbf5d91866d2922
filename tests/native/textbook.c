/* Direct form I in Q31 with a 64-bit accumulator, everything in locals, and no saturation. */
#include "textbook.h"

void textbook_biquad(const int32_t *coefficients, int32_t *state, int32_t *samples, size_t count)
{
    int64_t b0 = coefficients[0], b1 = coefficients[1], b2 = coefficients[2], a1 = coefficients[3], a2 = coefficients[4];
    int32_t x1 = state[0], x2 = state[1], y1 = state[2], y2 = state[3];
    for (size_t index = 0; index < count; index++) {
        int32_t x = samples[index], y = (int32_t)((b0 * x + b1 * x1 + b2 * x2 + a1 * y1 + a2 * y2) >> 30);
        x2 = x1;
        x1 = x;
        y2 = y1;
        samples[index] = y1 = y;
    }

    state[0] = x1;
    state[1] = x2;
    state[2] = y1;
    state[3] = y2;
}
