#include "bench.h"

static uint8_t bitmap[8 * 48];
static const uint8_t masks[] ROM = {128, 64, 32, 16, 8, 4, 2, 1};

static void flip(uint8_t x, uint8_t y) { bitmap[y * 8 + (x >> 3)] ^= rom(masks[x & 7]); }

static void line(uint8_t x, uint8_t y, uint8_t to_x, uint8_t to_y) {
    int_fast8_t dx = x < to_x ? to_x - x : x - to_x, dy = y < to_y ? y - to_y : to_y - y;
    int_fast8_t step_x = x < to_x ? 1 : -1, step_y = y < to_y ? 1 : -1;
    int_fast16_t slack = dx + dy, twice;
    for (;;) {
        flip(x, y);
        if (x == to_x && y == to_y) return;
        twice = slack * 2;
        if (twice >= dy) { slack += dy; x += step_x; }
        if (twice <= dx) { slack += dx; y += step_y; }
    }
}

int main(void) {
    uint_fast8_t i, seed;
    uint_fast16_t at;
    uint16_t check = 0;
    for (i = 0; i < 100; ++i) {
        seed = opaque(i * 37);
        line(seed & 63, seed >> 3, (i * 5) & 63, 47 - (i & 31));
    }
    for (at = 0; at < sizeof(bitmap); ++at) check = check * 3 + bitmap[at];
    report(check);
    return 0;
}
