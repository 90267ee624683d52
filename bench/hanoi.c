#include "bench.h"

static uint8_t pegs[3][10], heights[3];
static uint16_t moves;
static void move(uint_fast8_t n, uint_fast8_t from, uint_fast8_t to, uint_fast8_t via) {
    if (!n) return;
    move(n - 1, from, via, to);
    --heights[from];
    pegs[to][heights[to]] = pegs[from][heights[from]];
    ++heights[to]; ++moves;
    move(n - 1, via, to, from);
}
int main(void) {
    uint_fast8_t n = opaque(10), i;
    for (i = 0; i < n; ++i) pegs[0][i] = n - i;
    heights[0] = n;
    move(n, 0, 2, 1); move(n, 2, 1, 0);
    report((uint16_t)(moves * 16 + pegs[1][0]));
    return 0;
}
