#include "bench.h"

static uint32_t key[4];
static uint32_t left = 1, right = 2;

static uint32_t mix(uint32_t v) { return ((v << 4) ^ (v >> 5)) + v; }

static void encipher(void) {
    uint32_t sum = 0, a = left, b = right;
    uint_fast8_t round;
    for (round = 0; round < 32; ++round) {
        a += mix(b) ^ (sum + key[(uint8_t)sum & 3]);
        sum += 0x9E3779B9UL;
        b += mix(a) ^ (sum + key[(uint8_t)((uint16_t)sum >> 11) & 3]);
    }
    left = a;
    right = b;
}

int main(void) {
    uint_fast8_t i;
    for (i = 0; i < 4; ++i) key[i] = opaque(i + 1) * 0x01234567UL;
    for (i = 0; i < 24; ++i) {
        left ^= i;
        encipher();
    }
    report(left ^ right);
    return 0;
}
