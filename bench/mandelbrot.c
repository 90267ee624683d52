#include "bench.h"

static uint_fast8_t escape_time(int16_t cx, int16_t cy) {
    int16_t x = 0, y = 0, xx, yy;
    uint_fast8_t n;
    for (n = 0; n < 16; ++n) {
        xx = (int32_t)x * x >> 8;
        yy = (int32_t)y * y >> 8;
        if (xx + yy > 1024) return n;
        y = (int16_t)((int32_t)x * y >> 7) + cy;
        x = xx - yy + cx;
    }
    return 16;
}

int main(void) {
    uint_fast8_t row, column, step = opaque(40);
    uint16_t check = 0;
    for (row = 0; row < 12; ++row)
        for (column = 0; column < 16; ++column)
            check = check * 3 + escape_time((int16_t)(column * step) - 512, (int16_t)(row * step) - 240);
    report(check);
    return 0;
}
