#include "bench.h"

enum { SIDE = 16, UNSEEN = 254, WALL = 255 };
static uint8_t grid[SIDE * SIDE], queue[SIDE * SIDE], head, tail;

static void visit(uint8_t at, uint8_t distance) {
    if (grid[at] == UNSEEN) {
        grid[at] = distance;
        queue[tail++] = at;
    }
}

static void build(uint8_t seed) {
    uint_fast8_t x, y;
    for (y = 0; y < SIDE; ++y)
        for (x = 0; x < SIDE; ++x) {
            seed = seed * 5 + 1;
            grid[(uint8_t)(y * SIDE + x)] =
                x == 0 || y == 0 || x == SIDE - 1 || y == SIDE - 1 || seed < 50 ? WALL : UNSEEN;
        }
}

static void flood(uint8_t origin) {
    uint8_t at, distance;
    head = tail = 0;
    grid[origin] = UNSEEN;
    visit(origin, 0);
    while (head < tail) {
        at = queue[head++];
        distance = grid[at] + 1;
        visit(at - 1, distance);
        visit(at + 1, distance);
        visit(at - SIDE, distance);
        visit(at + SIDE, distance);
    }
}

int main(void) {
    uint_fast8_t round;
    uint8_t at = 0;
    uint16_t check = 0;
    for (round = 0; round < 10; ++round) {
        build(opaque(round * 17));
        flood(opaque(8 * SIDE + 8));
        do check = check * 3 + grid[at]; while (++at);
    }
    report(check);
    return 0;
}
