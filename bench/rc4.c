#include "bench.h"

static uint8_t box[256], key[8], i, j;

static void schedule(void) {
    uint8_t n = 0, other = 0, kept;
    do box[n] = n; while (++n);
    do {
        kept = box[n];
        other += kept + key[n & 7];
        box[n] = box[other];
        box[other] = kept;
    } while (++n);
}

static uint8_t next_byte(void) {
    uint8_t a, b;
    a = box[++i];
    j += a;
    b = box[j];
    box[i] = b;
    box[j] = a;
    return box[(uint8_t)(a + b)];
}

int main(void) {
    uint_fast8_t k;
    uint_fast16_t n;
    uint16_t check = 0;
    for (k = 0; k < 8; ++k) key[k] = opaque(k * 29 + 5);
    schedule();
    for (n = 0; n < 4000; ++n) check += next_byte();
    report(check);
    return 0;
}
