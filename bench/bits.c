#include "bench.h"

static uint8_t input[250], packed[400], pending, filled;
static uint_fast16_t position;

static void put_bit(uint8_t bit) {
    pending = (pending << 1) | bit;
    if (++filled == 8) { packed[position++] = pending; filled = 0; }
}

static void put_rice(uint8_t value) {
    int_fast8_t i;
    for (i = value >> 3; i > 0; --i) put_bit(1);
    put_bit(0);
    for (i = 2; i >= 0; --i) put_bit((value >> i) & 1);
}

static uint8_t get_bit(void) {
    uint8_t bit;
    if (!filled) { pending = packed[position++]; filled = 8; }
    --filled;
    bit = pending >> 7;
    pending <<= 1;
    return bit;
}

static uint_fast8_t get_rice(void) {
    uint_fast8_t value = 0, i;
    while (get_bit()) ++value;
    for (i = 0; i < 3; ++i) value = value * 2 + get_bit();
    return value;
}

int main(void) {
    uint_fast8_t round, i;
    uint16_t check = 0;
    for (round = 1; round <= 2; ++round) {
        for (i = 0; i < 250; ++i) input[i] = opaque(i * 11 + round) & 63;
        position = 0; filled = 0;
        for (i = 0; i < 250; ++i) put_rice(input[i]);
        while (filled) put_bit(0);
        position = 0;
        for (i = 0; i < 250; ++i) check = check * 3 + get_rice();
    }
    report(check);
    return 0;
}
