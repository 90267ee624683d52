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

enum { SAMPLES = 10, ALARMS = 3 };
typedef struct { uint8_t minute, hour, day, weekday, month, year; } Time;
typedef struct { uint8_t hour, minute, days; } Alarm;

static const uint8_t month_lengths[12] ROM = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
static const uint8_t segments[10] ROM = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};
static const Alarm alarms[ALARMS] ROM = {{23, 59, 0x1F}, {0, 1, 0x60}, {0, 2, 0x02}};

static Time truth = {56, 23, 28, 1, 2, 28}, shown = {0, 0, 1, 6, 1, 0};
static uint8_t sent[8], heard[8], second, ringing, good, bad;
static struct { uint8_t history, level, width, quiet, count; } receiver;

static uint8_t get_bit(const uint8_t *bits, uint8_t at) { return bits[at >> 3] >> (at & 7) & 1; }

static void set_bit(uint8_t *bits, uint8_t at, uint8_t value) {
    uint8_t mask = 1 << (at & 7);
    if (value) bits[at >> 3] |= mask; else bits[at >> 3] &= ~mask;
}

static uint8_t parity(const uint8_t *bits, uint8_t at, uint8_t last) {
    uint8_t odd = 0;
    for (; at <= last; ++at) odd ^= get_bit(bits, at);
    return odd;
}

static void put_field(uint8_t at, uint8_t width, uint8_t value) {
    uint8_t bcd = value / 10 << 4 | value % 10;
    for (; width; --width, ++at, bcd >>= 1) set_bit(sent, at, bcd & 1);
}

static uint8_t get_field(uint8_t first, uint8_t width) {
    uint8_t bcd = 0;
    while (width--) bcd = bcd << 1 | get_bit(heard, first + width);
    return (bcd >> 4) * 10 + (bcd & 15);
}

static uint8_t days_in(uint8_t month, uint8_t year) {
    return month == 2 && !(year & 3) ? 29 : rom(month_lengths[month - 1]);
}

static void next_minute(Time *time) {
    if (++time->minute < 60) return;
    time->minute = 0;
    if (++time->hour < 24) return;
    time->hour = 0;
    if (++time->weekday > 7) time->weekday = 1;
    if (++time->day <= days_in(time->month, time->year)) return;
    time->day = 1;
    if (++time->month <= 12) return;
    time->month = 1;
    if (++time->year == 100) time->year = 0;
}

static void encode(const Time *time) {
    set_bit(sent, 20, 1);
    put_field(21, 7, time->minute);
    set_bit(sent, 28, parity(sent, 21, 27));
    put_field(29, 6, time->hour);
    set_bit(sent, 35, parity(sent, 29, 34));
    put_field(36, 6, time->day);
    put_field(42, 3, time->weekday);
    put_field(45, 5, time->month);
    put_field(50, 8, time->year);
    set_bit(sent, 58, parity(sent, 36, 57));
}

static uint8_t decode(void) {
    uint8_t month;
    if (receiver.count != 59 || !get_bit(heard, 20)) return 0;
    if (parity(heard, 21, 28) || parity(heard, 29, 35) || parity(heard, 36, 58)) return 0;
    month = get_field(45, 5);
    if (month < 1 || month > 12) return 0;
    shown.minute = get_field(21, 7); shown.hour = get_field(29, 6); shown.day = get_field(36, 6);
    shown.weekday = get_field(42, 3); shown.month = month; shown.year = get_field(50, 8);
    second = 0;
    return 1;
}

static void check_alarms(void) {
    const Alarm *alarm;
    for (alarm = alarms; alarm != alarms + ALARMS; ++alarm)
        if (rom(alarm->hour) == shown.hour && rom(alarm->minute) == shown.minute
            && rom(alarm->days) >> (shown.weekday - 1) & 1) ringing = 20;
}

static void sample(uint8_t raw) {
    uint8_t history = (receiver.history << 1 | raw) & 7;
    uint8_t level = (uint8_t)((history & 1) + (history >> 1 & 1) + (history >> 2)) >= 2;
    if (level) {
        if (receiver.quiet > SAMPLES + 2) {
            if (decode()) ++good; else ++bad;
            receiver.count = 0;
        }
        ++receiver.width;
        receiver.quiet = 0;
    } else {
        if (receiver.level && receiver.count < 60) set_bit(heard, receiver.count++, receiver.width > 3);
        receiver.width = 0;
        if (receiver.quiet < 100) ++receiver.quiet;
    }
    receiver.history = history;
    receiver.level = level;
}

static void show_pair(uint8_t value, uint8_t dot) {
    uint8_t tens = value / 10, ones = value % 10;
    mix(rom(segments[tens]));
    mix(rom(segments[ones]) | (dot ? 0x80 : 0));
}

static void every_second(void) {
    if (!second) check_alarms();
    if ((second & 15) < 12) { show_pair(shown.hour, second & 1); show_pair(shown.minute, ringing); }
    else { show_pair(shown.day, 1); show_pair(shown.month, good); }
    if (ringing) --ringing;
    if (++second == 60) { second = 0; next_minute(&shown); }
}

int main(void) {
    uint_fast8_t minutes, at, i, width;
    uint8_t raw;
    seed = opaque(13);
    for (minutes = opaque(8); minutes; --minutes) {
        next_minute(&truth);
        encode(&truth);
        for (at = 0; at < 60; ++at) {
            width = at < 59 ? 2 + 2 * get_bit(sent, at) : 0;
            for (i = 0; i < SAMPLES; ++i) {
                raw = i < width;
                if (rnd() % 512 == 0) raw ^= 1;
                sample(raw);
            }
            every_second();
        }
    }
    mix((uint16_t)good << 8 | bad);
    mix(shown.year);
    finish();
    return 0;
}
