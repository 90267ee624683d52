#include "bench.h"

static uint32_t state[16];
#define rotate(x, n) ((x) << (n) | (x) >> (32 - (n)))

static void quarter(uint_fast8_t a, uint_fast8_t b, uint_fast8_t c, uint_fast8_t d) {
    uint32_t t;
    state[a] += state[b]; t = state[d] ^ state[a]; state[d] = rotate(t, 16);
    state[c] += state[d]; t = state[b] ^ state[c]; state[b] = rotate(t, 12);
    state[a] += state[b]; t = state[d] ^ state[a]; state[d] = rotate(t, 8);
    state[c] += state[d]; t = state[b] ^ state[c]; state[b] = rotate(t, 7);
}

int main(void) {
    uint_fast8_t i, round;
    for (i = 0; i < 16; ++i) state[i] = opaque(i * 17);
    for (round = 0; round < 40; ++round) {
        for (i = 0; i < 4; ++i) quarter(i, i + 4, i + 8, i + 12);
        for (i = 0; i < 4; ++i) quarter(i, ((i + 1) & 3) + 4, ((i + 2) & 3) + 8, ((i + 3) & 3) + 12);
    }
    report(state[0] ^ state[15]);
    return 0;
}
