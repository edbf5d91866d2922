/*
 * Runs a file of calls on the core, and writes a file of what each returned and left in its arrays.
 * A call is its number, a count of arrays, and each array's bytes after their length. Scalars travel in the last array.
 * Every array gets an allocation of its exact size, so that the address sanitizer sees any step outside it.
 */
#include <stdio.h>
#include <stdlib.h>

#include "emg_internal.h"
#include "textbook.h"

enum { START, PUSH, TAKE, FEATURES, LAYER, SEND, SEND_SAMPLES, DRAIN, SECTION, TEXTBOOK, CALLS };
enum { MOST_ARRAYS = 6, AS_LAST_LEFT = -1 };

typedef struct {
    void *data;
    int32_t bytes;
} array;

#define OF(type, index) (type *)a[index].data, (size_t)a[index].bytes / sizeof(type)

static int run_section(const array *a, const int32_t *n)
{
    emg_section section;
    if (!emg_make_section(&section, n[0], n[1], n[2])) {
        return EMG_BAD_PLAN;
    }

    emg_run_sections(&section, 1, n[3] != 0, a[0].data, OF(int64_t, 1));
    return EMG_OK;
}

static int call(int32_t number, const array *a, const int32_t *n)
{
    static emg_core core;
    static emg_queue queue;
    switch (number) {
    case START:
        return emg_start(&core, OF(int32_t, 0));
    case PUSH:
        return emg_push_frame(&core, OF(uint8_t, 0), (uint32_t)n[0]);
    case TAKE:
        return emg_take_hop(&core, OF(int64_t, 0), OF(int32_t, 1), OF(uint8_t, 2));
    case FEATURES:
        return emg_update_features(OF(int32_t, 0), OF(int64_t, 1), OF(int64_t, 2), OF(int32_t, 3), OF(int32_t, 4),
                                   OF(int32_t, 5));
    case LAYER:
        return emg_layer(OF(int16_t, 0), OF(int32_t, 1), OF(int32_t, 2), OF(int32_t, 3), n[0], n[1] != 0, n[2], n[3]);
    case SEND:
        return emg_send(&queue, OF(uint8_t, 0), n[0], n[1]);
    case SEND_SAMPLES:
        return emg_send_samples(&queue, OF(uint8_t, 0), OF(uint8_t, 1), n[0], n[1], n[2]);
    case DRAIN:
        return (int)emg_drain(&queue, OF(uint8_t, 0));
    case SECTION:
        return run_section(a, n);
    default:
        textbook_biquad(n, a[0].data, OF(int32_t, 1));
        return EMG_OK;
    }
}

static void require(bool condition)
{
    if (!condition) {
        fputs("Usage: harness CALLS RESULTS, with a whole file of calls.\n", stderr);
        exit(2);
    }
}

static void read_array(FILE *in, array *target)
{
    int32_t bytes;
    require(fread(&bytes, sizeof bytes, 1, in) == 1);
    if (bytes != AS_LAST_LEFT) {
        free(target->data);
        target->data = malloc((size_t)bytes);
        target->bytes = bytes;
        require(target->data != NULL && fread(target->data, 1, (size_t)bytes, in) == (size_t)bytes);
    }
}

int main(int argc, char **argv)
{
    static array arrays[CALLS][MOST_ARRAYS];
    require(argc == 3);
    FILE *in = fopen(argv[1], "rb"), *out = fopen(argv[2], "wb");
    require(in != NULL && out != NULL);
    for (int32_t head[2]; fread(head, sizeof head, 1, in) == 1;) {
        require(head[0] >= 0 && head[0] < CALLS && head[1] >= 1 && head[1] <= MOST_ARRAYS);
        array *a = arrays[head[0]];
        for (int32_t index = 0; index < head[1]; index++) {
            read_array(in, &a[index]);
        }

        int32_t result = call(head[0], a, a[head[1] - 1].data);
        fwrite(&result, sizeof result, 1, out);
        for (int32_t index = 0; index < head[1]; index++) {
            fwrite(&a[index].bytes, sizeof a[index].bytes, 1, out);
            fwrite(a[index].data, 1, (size_t)a[index].bytes, out);
        }
    }

    return fclose(in) | fclose(out);
}
