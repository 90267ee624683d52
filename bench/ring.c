#include "bench.h"

typedef struct { uint8_t items[16], head, tail, count; } Ring;
static Ring first, second;

static uint_fast8_t enqueue(Ring *ring, uint8_t byte) {
    if (ring->count == 16) return 0;
    ring->items[ring->tail] = byte;
    ring->tail = (ring->tail + 1) & 15;
    ++ring->count;
    return 1;
}

static int dequeue(Ring *ring) {
    uint8_t byte;
    if (!ring->count) return -1;
    byte = ring->items[ring->head];
    ring->head = (ring->head + 1) & 15;
    --ring->count;
    return byte;
}

int main(void) {
    uint_fast8_t tick, i, last;
    uint16_t check = 0;
    int byte;
    for (tick = 1; tick <= 250; ++tick) {
        last = opaque(tick) & 7;
        for (i = 0; i <= last; ++i) enqueue(&first, opaque(tick + i));
        for (i = 0; i < 4; ++i) {
            byte = dequeue(&first);
            if (byte < 0) break;
            enqueue(&second, byte ^ 0x55);
        }
        if (!(tick & 3))
            while ((byte = dequeue(&second)) >= 0) check = check * 3 + byte;
    }
    report(check);
    return 0;
}
