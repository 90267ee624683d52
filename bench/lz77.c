#include "bench.h"

#define SIZE 240
static uint8_t input[SIZE], packed[2 * SIZE], output[SIZE];

static uint_fast16_t pack(void) {
    uint_fast8_t at = 0, best, distance, most, from, length;
    uint_fast16_t size = 0;
    while (at < SIZE) {
        best = 1;
        distance = 0;
        most = at > SIZE - 15 ? SIZE - at : 15;
        for (from = at > 32 ? at - 32 : 0; from < at; ++from) {
            length = 0;
            while (length < most && input[from + length] == input[at + length]) ++length;
            if (length > best) { best = length; distance = at - from; }
        }
        packed[size] = distance ? best : 0;
        packed[size + 1] = distance ? distance : input[at];
        at += best;
        size += 2;
    }
    return size;
}

static void unpack(uint_fast16_t size) {
    uint_fast8_t to = 0, length, value;
    uint_fast16_t at;
    for (at = 0; at < size; at += 2) {
        length = packed[at];
        value = packed[at + 1];
        if (!length) output[to++] = value;
        for (; length; --length, ++to) output[to] = output[to - value];
    }
}

int main(void) {
    uint_fast8_t round, n;
    uint_fast16_t size;
    uint16_t check = 0;
    for (round = 1; round <= 3; ++round) {
        for (n = 0; n < SIZE; ++n) input[n] = opaque(((uint8_t)(n * round) ^ (n >> 4)) & 7);
        size = pack();
        unpack(size);
        for (n = 0; n < SIZE; ++n) check = check * 3 + output[n];
        check ^= size;
    }
    report(check);
    return 0;
}
