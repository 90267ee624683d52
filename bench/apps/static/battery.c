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


#ifdef __AVR__
#define rom16(word) pgm_read_word(&(word))
#else
#define rom16(word) (word)
#endif
#ifdef __CC65__ /* it rounds down when it divides by a constant power of two */
static int16_t over(int16_t n, int16_t by) { return n / by; }
#else
#define over(n, by) ((n) / (by))
#endif
enum { CELLS = 4, FULL = 16384 };
enum { REST, DISCHARGE, BULK, TAPER };
enum { OVER = 1, UNDER = 2, HOT = 4, UNEVEN = 8 };
typedef struct { int16_t charge; uint8_t resistance; uint16_t total, millivolts; } Cell;
typedef struct { int16_t set, clear; uint8_t delay, flag, count; } Alarm;

static const uint16_t curve[9] ROM = {3000, 3450, 3600, 3680, 3750, 3840, 3950, 4070, 4200};
static Cell cells[CELLS] = {{9000, 5}, {9900, 6}, {8400, 8}, {9400, 5}};
static Alarm alarms[4] = {{4190, 4120, 3, OVER}, {-3380, -3480, 4, UNDER}, {440, 380, 6, HOT}, {90, 60, 8, UNEVEN}};
static uint16_t samples[4 * CELLS], lowest, highest;
static int16_t current, temperature = 250, gauge;
static uint8_t flags, bleeding, mode, next_mode = DISCHARGE, timer = 8, slot, frame[6];

static int16_t clamp(int16_t charge) { return charge < 0 ? 0 : charge >= FULL ? FULL - 1 : charge; }

static uint16_t voltage_at(uint16_t charge) {
    uint8_t i = charge >> 11, part = (charge >> 5) & 63;
    uint16_t low = rom16(curve[i]);
    return low + ((uint16_t)((rom16(curve[i + 1]) - low) * part) >> 6);
}

static uint16_t charge_at(uint16_t millivolts) {
    uint16_t low = rom16(curve[0]), high;
    uint8_t i;
    if (millivolts <= low) return 0;
    for (i = 0; i < 8; ++i, low = high) {
        high = rom16(curve[i + 1]);
        if (millivolts < high) return ((uint16_t)i << 11) + ((uint16_t)((millivolts - low) << 6) / (uint16_t)(high - low) << 5);
    }
    return FULL - 1;
}

static uint16_t convert(Cell *cell, uint8_t bit) {
    int16_t flow = current;
    uint16_t millivolts;
    if (bleeding & bit) flow -= 12;
    cell->charge = clamp(cell->charge + flow);
    millivolts = voltage_at(cell->charge) + over(flow * (int16_t)cell->resistance, 16);
    return millivolts / 5 + rnd() % 4 - 2;
}

static void measure(void) {
    Cell *cell = cells;
    uint8_t bit;
    int16_t settles_at;
    lowest = 9999; highest = 0;
    for (bit = 1; bit != 1 << CELLS; bit <<= 1, ++cell) {
        uint16_t reading = convert(cell, bit), millivolts;
        cell->total += reading - samples[slot];
        samples[slot++] = reading;
        cell->millivolts = millivolts = cell->total + (cell->total >> 2);
        if (millivolts < lowest) lowest = millivolts;
        if (millivolts > highest) highest = millivolts;
    }
    slot &= 4 * CELLS - 1;
    bit = current < 0 ? -current : current;
    settles_at = 250 + bit + (bit >> 2);
    temperature += over(settles_at - temperature, 8);
}

static void watch(Alarm *alarm, int16_t value) {
    if (flags & alarm->flag ? value >= alarm->clear : value <= alarm->set) alarm->count = 0;
    else if (++alarm->count == alarm->delay) { alarm->count = 0; flags ^= alarm->flag; }
}

static void balance(void) {
    const Cell *cell = cells;
    uint8_t bit;
    bleeding = 0;
    if (mode == DISCHARGE) return;
    for (bit = 1; bit != 1 << CELLS; bit <<= 1, ++cell)
        if (cell->millivolts > 3800 && cell->millivolts - lowest > 25) bleeding |= bit;
}

static void rest(uint8_t after) { mode = REST; next_mode = after; timer = 12; current = 0; }

static void control(void) {
    if (mode == REST) {
        if (--timer == 0) { mode = next_mode; gauge = charge_at(lowest); }
    } else if (mode == DISCHARGE) {
        current = (flags & HOT ? -60 : -140) - (int16_t)(rnd() % 64);
        if (flags & UNDER) rest(BULK);
    } else if (mode == BULK) {
        current = flags & HOT ? 80 : 160;
        if (highest >= 4150) mode = TAPER;
    } else {
        if (highest >= 4150) current = (uint16_t)current * 7 >> 3;
        if (current < 16 || (flags & OVER)) rest(DISCHARGE);
    }
    gauge = clamp(gauge + current);
}

static void send_status(void) {
    uint16_t total = 0;
    uint8_t crc = 0;
    uint_fast8_t i, bit;
    for (i = 0; i < CELLS; ++i) total += cells[i].millivolts;
    frame[0] = total; frame[1] = total >> 8;
    frame[2] = (uint16_t)(((uint16_t)gauge >> 6) * 100) / 255;
    frame[3] = (uint16_t)temperature / 10;
    frame[4] = flags | bleeding << 4;
    frame[5] = mode;
    for (i = 0; i < sizeof(frame); ++i) {
        mix(frame[i]);
        crc ^= frame[i];
        for (bit = 0; bit < 8; ++bit) crc = crc & 0x80 ? crc << 1 ^ 7 : crc << 1;
    }
    mix(crc);
}

int main(void) {
    uint16_t second, seconds;
    uint_fast8_t i;
    seed = opaque(101);
    for (i = 0; i < 4; ++i) measure();
    for (seconds = opaque(100) * 3, second = 1; second <= seconds; ++second) {
        measure();
        watch(alarms, highest);
        watch(alarms + 1, -(int16_t)lowest);
        watch(alarms + 2, temperature);
        watch(alarms + 3, highest - lowest);
        control();
        if (second % 4 == 0) { balance(); send_status(); }
    }
    finish();
    return 0;
}
