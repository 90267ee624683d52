#include "bench.h"

static uint8_t sines[64], screen[1000];
int main(void) {
    uint_fast8_t i, x, y, frame, t, row;
    uint16_t check = 0;
    for (i = 0; i < 64; ++i) { x = i & 31; y = x * (31 - x) / 8; sines[i] = i < 32 ? 32 + y : 32 - y; }
    for (frame = 0; frame < 8; ++frame) {
        t = opaque(frame * 3);
        for (y = 0; y < 25; ++y) {
            row = sines[(y * 2 + t) & 63];
            for (x = 0; x < 40; ++x) screen[y * 40 + x] = (uint8_t)(row + sines[(x + t) & 63] + sines[(x + y) & 63]) >> 2;
        }
        check = check * 3 + screen[t * 40];
    }
    report(check);
    return 0;
}
