#include "bench.h"

static uint16_t items[200];
static uint_fast8_t count;

static void insert(uint16_t value) {
    uint_fast8_t i = count++, parent;
    while (i > 0) {
        parent = (uint_fast8_t)(i - 1) >> 1;
        if (items[parent] <= value) break;
        items[i] = items[parent];
        i = parent;
    }
    items[i] = value;
}

static uint16_t take(void) {
    uint16_t top = items[0], value = items[--count];
    uint_fast8_t i = 0;
    uint_fast16_t child;
    for (;;) {
        child = 2 * i + 1;
        if (child >= count) break;
        if (child + 1 < count && items[child + 1] < items[child]) ++child;
        if (value <= items[child]) break;
        items[i] = items[child];
        i = child;
    }
    items[i] = value;
    return top;
}

int main(void) {
    uint16_t seed = opaque(9), check = 0;
    uint_fast8_t round, i;
    for (round = 0; round < 3; ++round) {
        for (i = 0; i < 200; ++i) { seed = seed * 5 + 13849; insert(seed); }
        while (count) check = check * 3 + take();
    }
    report(check);
    return 0;
}
