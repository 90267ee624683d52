#include "bench.h"

static const uint8_t shapes[5][4] = {{0, 1, 2, 3}, {0, 1, 4, 5}, {0, 1, 2, 5}, {0, 4, 8, 9}, {1, 2, 4, 5}};
static uint8_t well[20][10];
static struct { uint16_t score; uint8_t lines, pieces; } game;

static uint_fast8_t fits(const uint8_t *shape, uint_fast8_t x, uint_fast8_t y) {
    uint_fast8_t i, cx, cy;
    for (i = 0; i < 4; ++i) {
        cx = x + (shape[i] & 3); cy = y + (shape[i] >> 2);
        if (cx >= 10 || cy >= 20 || well[cy][cx]) return 0;
    }
    return 1;
}

static void clear_rows(void) {
    uint_fast8_t x, y, filled, above;
    for (y = 0; y < 20; ++y) {
        filled = 0;
        for (x = 0; x < 10; ++x) if (well[y][x]) ++filled;
        if (filled >= 6) {
            for (above = y; above; --above)
                for (x = 0; x < 10; ++x) well[above][x] = well[above - 1][x];
            for (x = 0; x < 10; ++x) well[0][x] = 0;
            ++game.lines;
            game.score += y;
        }
    }
}

int main(void) {
    uint8_t seed = opaque(3);
    uint_fast8_t turn, x, y, i;
    const uint8_t *shape;
    for (turn = 0; turn < 50; ++turn) {
        seed = seed * 13 + 7;
        shape = shapes[seed % 5]; x = (seed >> 4) & 7; y = 0;
        if (fits(shape, x, 0)) {
            while (fits(shape, x, y + 1)) ++y;
            for (i = 0; i < 4; ++i) well[y + (shape[i] >> 2)][x + (shape[i] & 3)] = 1;
            ++game.pieces;
            clear_rows();
        }
    }
    report((uint16_t)(game.score * 9 + game.lines * 3 + game.pieces));
    return 0;
}
