#include "bench.h"

static uint16_t a[250];

static void quicksort(int_fast16_t low, int_fast16_t high) {
    uint16_t pivot, kept;
    uint_fast8_t split, i;
    if (low >= high) return;
    pivot = a[high];
    split = low;
    for (i = low; i < (uint_fast8_t)high; ++i)
        if (a[i] < pivot) {
            kept = a[i];
            a[i] = a[split];
            a[split++] = kept;
        }
    a[high] = a[split];
    a[split] = pivot;
    quicksort(low, (int_fast16_t)split - 1);
    quicksort(split + 1, high);
}

int main(void) {
    uint16_t state = opaque(11), check = 0;
    uint_fast8_t round, i;
    for (round = 0; round < 3; ++round) {
        for (i = 0; i < 250; ++i) a[i] = state = state * 5 + 13849;
        quicksort(0, 249);
        for (i = 0; i < 250; ++i) check = check * 3 + a[i];
    }
    report(check);
    return 0;
}
