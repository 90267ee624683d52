#include "bench.h"
#ifdef __CC65__
#include <ascii_charmap.h>
#endif

static uint16_t sum_a, sum_b;
static void mix(uint16_t value) { sum_a += value; sum_b += sum_a; }
#ifdef __thumb__ /* keeps the literal in stop() within reach */
__attribute__((noinline, section(".text.finish")))
#endif
static void finish(void) { report((uint32_t)sum_b << 16 | sum_a); }

static uint16_t seed;
static uint16_t rnd(void) {
    uint16_t x = seed;
    x ^= x << 7;
    x ^= x >> 9;
    x ^= x << 8;
    seed = x;
    return x;
}


enum { ROWS = 6, COLUMNS = 8, FINGERS = 4, ROLLOVER = 6, FN = 0xFF, MODIFIER = 0xE0, REPEAT_DELAY = 24, REPEAT_RATE = 6 };
typedef struct { uint8_t row, bit, hold, bounce; } Finger;

static const uint8_t base[ROWS * COLUMNS] ROM = {
    0x29, 0x14, 0x1A, 0x08, 0x15, 0x17, 0x1C, 0x18,
    0x2B, 0x04, 0x16, 0x07, 0x09, 0x0A, 0x0B, 0x0D,
    0xE1, 0x1D, 0x1B, 0x06, 0x19, 0x05, 0x11, 0x10,
    0x0C, 0x12, 0x13, 0x2A, 0x0E, 0x0F, 0x33, 0x28,
    0x36, 0x37, 0x38, 0xE5, 0x50, 0x51, 0x52, 0x4F,
    0xE0, 0xE2, 0xFF, 0x2C, 0x2C, 0xFF, 0xE6, 0xE4,
};
static const uint8_t upper[ROWS * COLUMNS] ROM = {
    0x35, 0x1E, 0x1F, 0x20, 0x21, 0x22, 0x23, 0x24,
    0x39, 0x3A, 0x3B, 0x3C, 0x3D, 0x3E, 0x3F, 0x40,
    0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x2D, 0x2E,
    0x25, 0x26, 0x27, 0x4C, 0x2F, 0x30, 0x34, 0x00,
    0x00, 0x00, 0x31, 0x00, 0x4A, 0x4E, 0x4B, 0x4D,
    0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00,
};

static Finger fingers[FINGERS];
static uint8_t contacts[ROWS], count_low[ROWS], count_high[ROWS], stable[ROWS], reported[ROWS];
static uint8_t pressed_as[ROWS * COLUMNS], keys[ROLLOVER], modifiers, dirty, repeat_code, repeat_timer, layer;
static uint16_t ghosts;

static void move_fingers(void) {
    uint_fast8_t i;
    for (i = 0; i < ROWS; ++i) contacts[i] = 0;
    for (i = 0; i < FINGERS; ++i) {
        Finger *finger = fingers + i;
        uint8_t closed;
        if (finger->hold) {
            if (--finger->hold == 0) finger->bounce = 3;
        } else if (!finger->bounce && rnd() % 8 == 0) {
            finger->row = rnd() % ROWS;
            finger->bit = 1 << rnd() % COLUMNS;
            finger->hold = 8 + rnd() % 32;
            finger->bounce = 3;
        }
        closed = finger->hold;
        if (finger->bounce) { --finger->bounce; closed = rnd() % 2 == 0; }
        if (closed) contacts[finger->row] |= finger->bit;
    }
}

static uint8_t read_row(uint8_t row) {
    uint8_t bits = contacts[row];
    uint_fast8_t other;
    if (!bits) return 0;
    for (other = 0; other < ROWS; ++other)
        if (contacts[other] & bits) bits |= contacts[other];
    return bits;
}

static void debounce(uint8_t row, uint8_t sample) {
    uint8_t differs = sample ^ stable[row];
    uint8_t high = (count_high[row] ^ count_low[row]) & differs, low = ~count_low[row] & differs;
    count_high[row] = high;
    count_low[row] = low;
    stable[row] ^= differs & ~(low | high);
}

static uint8_t is_ghosted(uint8_t row) {
    uint_fast8_t other;
    for (other = 0; other < ROWS; ++other) {
        uint8_t shared = stable[row] & stable[other];
        if (other != row && (shared & (uint8_t)(shared - 1))) return 1;
    }
    return 0;
}

static void replace_key(uint8_t old, uint8_t with) {
    uint_fast8_t i;
    for (i = 0; i < ROLLOVER; ++i)
        if (keys[i] == old) { keys[i] = with; dirty = 1; return; }
}

static void press(uint8_t key) {
    uint8_t code = layer ? rom(upper[key]) : 0;
    if (!code) code = rom(base[key]);
    pressed_as[key] = code;
    if (code == FN) ++layer;
    else if (code >= MODIFIER) { modifiers |= 1 << (code & 7); dirty = 1; }
    else { replace_key(0, code); repeat_code = code; repeat_timer = REPEAT_DELAY; }
}

static void release(uint8_t key) {
    uint8_t code = pressed_as[key];
    if (code == FN) --layer;
    else if (code >= MODIFIER) { modifiers &= ~(1 << (code & 7)); dirty = 1; }
    else {
        replace_key(code, 0);
        if (repeat_code == code) repeat_code = 0;
    }
}

static void scan(void) {
    uint_fast8_t row;
    for (row = 0; row < ROWS; ++row) debounce(row, read_row(row));
    for (row = 0; row < ROWS; ++row) {
        uint8_t changed = stable[row] ^ reported[row], bit, key;
        if (!changed) continue;
        if (is_ghosted(row)) { ++ghosts; continue; }
        for (bit = 1, key = row * COLUMNS; bit; bit <<= 1, ++key)
            if (changed & bit) {
                if (stable[row] & bit) press(key); else release(key);
            }
        reported[row] = stable[row];
    }
}

static void transmit(void) {
    uint_fast8_t i;
    if (repeat_code && --repeat_timer == 0) { repeat_timer = REPEAT_RATE; mix(0x100 | repeat_code); }
    if (!dirty) return;
    dirty = 0;
    mix(modifiers);
    for (i = 0; i < ROLLOVER; ++i) mix(keys[i]);
}

int main(void) {
    uint16_t scans;
    seed = opaque(57);
    for (scans = opaque(100) * 8; scans; --scans) {
        move_fingers();
        scan();
        transmit();
    }
    mix(ghosts);
    finish();
    return 0;
}
