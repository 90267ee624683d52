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

#ifdef __AVR__
#define TEXT(s) PSTR(s)
#else
#define TEXT(s) (s)
#endif

static const char recording[] ROM =
  "$GPGGA,091502,5130.210,N,00007.420,W,1,05,1.4,35.2,M*3D\r\n"
  "$GPGSV,2,1,05,04,62,110,44,09,18,301,27,17,45,052,39*42\r\n"
  "$GPGSV,2,2,05,23,07,198,,28,71,260,47*71\r\n"
  "$GPRMC,091503,A,5130.224,N,00007.391,W,12.6,52.0,140326*0E\r\n"
  "$GPVTG,52.0,T,,M,12.6,N,23.3,K*50\r\n"
  "$GNGGA,091504,5130.251,N,00007.366,W,1,06,1.1,36.8,M*2A\r\n"
  "$GPRMC,091505,A,5130.270,N,00007.340,W,13.1,48.5,140326*09\r\n"
  "$GPGSV,1,1,03,09,19,300,,12,33,145,35,17,46,053,41*4A\r\n"
  "$GPRMC,091506,V,,,,,,,140326*38\r\n"
  "$GNRMC,091507,A,5130.302,N,00007.298,W,14.9,41.2,140326*10\r\n"
  "$GPGGA,091508,,,,,0,02,,,M*2C\r\n";

enum { TRACK_LENGTH = 4, MAX_FIELDS = 20, SATELLITES = 33 };
typedef struct { int32_t north, east; } Point;

static struct { uint32_t time; uint16_t altitude; uint8_t speed, used; } fix;
static uint8_t elevations[SATELLITES], signals[SATELLITES]; /* no signal: not in view */
static Point track[TRACK_LENGTH];
static char sentence[81];
static const char *fields[MAX_FIELDS];
static uint8_t track_count, field_count, length, inside, rejected;
static uint16_t travelled;

static void text(const char *s) { uint8_t c; for (; (c = rom(*s)) != 0; ++s) mix(c); }
static void number(uint16_t n) {
    uint8_t digits[5], i = 0;
    do { digits[i++] = '0' + n % 10; n /= 10; } while (n);
    while (i) mix(digits[--i]);
}
static void reject(const char *why) { ++rejected; text(TEXT("? ")); text(why); }

static uint16_t whole(const char *s) {
    uint16_t n = 0;
    for (; *s >= '0'; ++s) n = n * 10 + (uint8_t)(*s - '0');
    return n;
}
static uint8_t pair(const char *s) { return (uint8_t)(s[0] - '0') * 10 + (s[1] - '0'); }
static uint8_t hex(char c) { return c >= 'A' ? c - ('A' - 10) : c - '0'; }

static uint16_t tenths(const char *s) {
    uint16_t n = whole(s);
    while (*s >= '0') ++s;
    return *s == '.' ? n * 10 + (s[1] - '0') : 0;
}

static uint32_t seconds(const char *s) { return (uint32_t)(uint16_t)(pair(s) * 60 + pair(s + 2)) * 60 + pair(s + 4); }

static int32_t angle(const char *s, char side) {
    uint8_t degrees = 0;
    int32_t value;
    for (; s[2] != '.'; ++s) degrees = degrees * 10 + (*s - '0');
    value = (uint32_t)(uint16_t)(degrees * 60 + pair(s)) * 1000 + whole(s + 3);
    return side == 'S' || side == 'W' ? -value : value;
}

static uint16_t magnitude(int16_t n) { return n < 0 ? -n : n; }

static void visit(const char **at) {
    int32_t north = angle(at[0], *at[1]), east = angle(at[2], *at[3]);
    Point *p;
    if (track_count) {
        uint16_t a, b;
        p = track + (track_count - 1);
        a = magnitude(north - p->north);
        b = magnitude(east - p->east);
        travelled += a > b ? a + b / 2 : b + a / 2;
    }
    if (track_count == TRACK_LENGTH)
        for (p = track; p != track + (TRACK_LENGTH - 1); ++p) { p->north = p[1].north; p->east = p[1].east; }
    else p = track + track_count++;
    p->north = north;
    p->east = east;
}

static void on_fix(void) {
    fix.time = seconds(fields[1]);
    fix.used = whole(fields[7]);
    if (*fields[6] == '0') { reject(TEXT("no fix")); return; }
    visit(fields + 2);
    fix.altitude = tenths(fields[9]);
    text(TEXT("alt ")); number(fix.altitude / 10); mix('.'); number(fix.altitude % 10);
    text(TEXT("m, ")); number(fix.used); text(TEXT(" used"));
}

static void on_course(void) {
    fix.time = seconds(fields[1]);
    if (*fields[2] != 'A') { reject(TEXT("void")); return; }
    visit(fields + 3);
    fix.speed = tenths(fields[7]) * 37 / 200;
    number(fix.speed); text(TEXT(" km/h, trip ")); number(travelled);
}

static void on_sky(void) {
    uint_fast8_t at, id;
    for (at = 4; at + 4 <= field_count; at += 4) {
        id = whole(fields[at]);
        elevations[id] = whole(fields[at + 1]);
        signals[id] = whole(fields[at + 3]);
    }
    text(TEXT("sky"));
    for (id = 1; id < SATELLITES; ++id)
        if (signals[id] && elevations[id] >= 15) { mix(' '); number(id); mix(':'); number(signals[id]); }
}

static uint8_t is_kind(char a, char b, char c) { return sentence[2] == a && sentence[3] == b && sentence[4] == c; }

static void parse(void) {
    uint_fast8_t i;
    uint8_t sum = 0;
    char c;
    fields[0] = sentence;
    field_count = 1;
    for (i = 0; (c = sentence[i]) != '*'; ++i) {
        if (i == length) { reject(TEXT("cut short")); return; }
        sum ^= c;
        if (c == ',') { sentence[i] = 0; fields[field_count++] = sentence + i + 1; }
    }
    sentence[i] = 0;
    if (sum != (uint8_t)(hex(sentence[i + 1]) << 4 | hex(sentence[i + 2]))) reject(TEXT("bad sum"));
    else if (is_kind('G', 'G', 'A')) on_fix();
    else if (is_kind('R', 'M', 'C')) on_course();
    else if (is_kind('G', 'S', 'V')) on_sky();
    else reject(TEXT("unknown"));
}

static void received(uint8_t c) {
    if (c == '$') { inside = 1; length = 0; }
    else if (!inside) return;
    else if (c == 13) { sentence[length] = 0; parse(); mix(10); inside = 0; }
    else if (length < 80) sentence[length++] = c;
}

int main(void) {
    uint_fast8_t laps, i;
    const char *p;
    for (laps = opaque(2); laps; --laps)
        for (p = recording; p != recording + sizeof(recording) - 1; ++p) received(opaque(rom(*p)));
    for (i = 0; i < track_count; ++i) mix((uint16_t)track[i].north + (uint16_t)track[i].east);
    mix(fix.time);
    mix(rejected);
    finish();
    return 0;
}
