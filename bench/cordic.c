#include "bench.h"

static const int16_t angles[12] = {8192, 4836, 2555, 1297, 651, 326, 163, 81, 41, 20, 10, 5};

static int_fast16_t sine(int_fast16_t angle) {
    int_fast16_t x = 9949, y = 0, dx, dy;
    uint_fast8_t i;
    for (i = 0; i < 12; ++i) {
        dx = y >> i; dy = x >> i;
        if (angle >= 0) { x -= dx; y += dy; angle -= angles[i]; }
        else { x += dx; y -= dy; angle += angles[i]; }
    }
    return y;
}

int main(void) {
    uint_fast8_t i;
    uint16_t check = 0;
    for (i = 0; i < 200; ++i) check = check * 3 + sine(opaque(i) * 128 - 12800);
    report(check);
    return 0;
}
