#include "bench.h"

#define W 32
static uint8_t pixels[W * 24];
static uint16_t pending[200];
static uint_fast16_t fill(uint_fast16_t at, uint_fast8_t colour) {
    uint_fast8_t old = pixels[at], depth = 0, above, below, up, down;
    uint_fast16_t count = 0;
    pending[depth++] = at;
    while (depth) {
        at = pending[--depth];
        while (pixels[at - 1] == old) --at;
        above = below = 0;
        while (pixels[at] == old) {
            pixels[at] = colour; ++count;
            up = pixels[at - W] == old; down = pixels[at + W] == old;
            if (up && !above) pending[depth++] = at - W;
            if (down && !below) pending[depth++] = at + W;
            above = up; below = down; ++at;
        }
    }
    return count;
}
int main(void) {
    uint8_t seed = opaque(5);
    uint_fast8_t x, y;
    uint16_t check = 0;
    for (y = 0; y < 24; ++y) for (x = 0; x < W; ++x) {
        seed = seed * 13 + 7;
        pixels[y * W + x] = x == 0 || x == W - 1 || y == 0 || y == 23 || seed < 30;
    }
    pixels[400] = 0;
    for (x = 2; x <= 7; ++x) check = check * 3 + fill(400, x);
    report(check);
    return 0;
}
