#include "bench.h"

static uint16_t sorted[200];
static const char text[] ROM =
    "a rat in the house may eat the ice cream, and then the other rat in the attic hears of it and eats the rest";

static int_fast16_t find(uint16_t wanted) {
    int_fast16_t low = 0, high = 199;
    uint_fast8_t middle;
    while (low <= high) {
        middle = (uint_fast16_t)(low + high) / 2;
        if (sorted[middle] == wanted) return middle;
        if (sorted[middle] < wanted) low = middle + 1;
        else high = (int_fast16_t)middle - 1;
    }
    return -1;
}

static uint_fast8_t occurrences(uint_fast8_t from, uint_fast8_t length) {
    uint_fast8_t count = 0, at, same, last = sizeof(text) - 1 - length;
    for (at = 0; at <= last; ++at) {
        same = 0;
        while (same < length && rom(text[at + same]) == rom(text[from + same])) ++same;
        if (same == length) ++count;
    }
    return count;
}

int main(void) {
    uint_fast8_t i, from, gap = opaque(3);
    uint16_t check = 0, wanted;
    int_fast16_t found;
    for (i = 0; i < 200; ++i) sorted[i] = i * gap + (i & 1);
    for (wanted = 0; wanted < 600; ++wanted) {
        found = find(wanted);
        check += found > 0 ? found : 1;
    }
    for (i = 0; i < 40; ++i) {
        from = opaque(i);
        check = check * 3 + occurrences(from, opaque(3));
    }
    report(check);
    return 0;
}
