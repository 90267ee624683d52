#include "bench.h"

static uint8_t terms[50];

int main(void) {
    uint_fast8_t base = opaque(10), digit, i;
    uint16_t check = 0, carry, value;
    for (i = 0; i < 50; ++i) terms[i] = 1;
    for (digit = 0; digit < 40; ++digit) {
        carry = 0;
        for (i = 49; i >= 2; --i) {
            value = terms[i] * base + carry;
            terms[i] = value % i;
            carry = value / i;
        }
        check = check * 3 + carry;
    }
    report(check);
    return 0;
}
