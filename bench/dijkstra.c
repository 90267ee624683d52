#include "bench.h"

#define N 24
static uint8_t weights[N * N], done[N];
static uint16_t distance[N];

static void shortest(uint_fast8_t from) {
    uint_fast8_t i, round, best, w;
    uint16_t least;
    for (i = 0; i < N; ++i) { distance[i] = 0xFFFF; done[i] = 0; }
    distance[from] = 0;
    for (round = 0; round < N; ++round) {
        best = 255; least = 0xFFFF;
        for (i = 0; i < N; ++i)
            if (!done[i] && distance[i] < least) { best = i; least = distance[i]; }
        if (best == 255) break;
        done[best] = 1;
        for (i = 0; i < N; ++i) {
            w = weights[best * N + i];
            if (w && least + w < distance[i]) distance[i] = least + w;
        }
    }
}

int main(void) {
    uint8_t seed = opaque(5);
    uint_fast8_t from, j;
    uint_fast16_t i;
    uint16_t check = 0;
    for (i = 0; i < N * N; ++i) { seed = seed * 5 + 17; weights[i] = seed > 120 ? seed - 120 : 0; }
    for (from = 0; from < 8; ++from) {
        shortest(from);
        for (j = 0; j < N; ++j) check += distance[j];
    }
    report(check);
    return 0;
}
