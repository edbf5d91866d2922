#ifndef TEXTBOOK_H
#define TEXTBOOK_H

#include <stddef.h>
#include <stdint.h>

/* The yardstick for the core's sections. Coefficients are b0, b1, b2, -a1 and -a2, halved; the state is x1, x2, y1, y2. */
void textbook_biquad(const int32_t *coefficients, int32_t *state, int32_t *samples, size_t count);

#endif
