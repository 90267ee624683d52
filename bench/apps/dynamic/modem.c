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
#define TEXT(s) PSTR(s)
#else
#define TEXT(s) (s)
#endif

enum { TIMEOUT = 30, TRIES = 3, MAX_QUEUE = 6, RING = 8, WIRE = 64 };
typedef void (*Done)(uint8_t slot);
typedef struct { char command[24]; Done done; uint8_t slot, tries; } Request;

static void log_text(const char *s) { while (*s) mix(*s++); mix(10); }
static void log_rom(const char *s) { char c; for (; (c = rom(*s)) != 0; ++s) mix(c); }

/* What follows the prefix, or null. */
static const char *after(const char *s, const char *prefix) {
    char c;
    for (; (c = rom(*prefix)) != 0; ++prefix, ++s)
        if (*s != c) return 0;
    return s;
}
static uint8_t is(const char *s, const char *text) { s = after(s, text); return s && !*s; }
static uint8_t number(const char *s) {
    uint8_t n = 0;
    for (; *s >= '0' && *s <= '9'; ++s) n = n * 10 + (*s - '0');
    return n;
}
static char *add_rom(char *to, const char *s) {
    while ((*to = rom(*s)) != 0) { ++to; ++s; }
    return to;
}
static char *add_number(char *to, uint8_t n) {
    if (n >= 10) {
        uint8_t tens = n / 10;
        if (tens >= 10) *to++ = '0' + tens / 10;
        *to++ = '0' + tens % 10;
    }
    *to++ = '0' + n % 10;
    *to = 0;
    return to;
}

/* The other end of the wire. */
static const char inbox[4][9] ROM = {"STATUS", "PUMP ON", "HELLO", "PUMP OFF"};
static char wire[WIRE], out[20];
static uint8_t wire_in, wire_out, reference;

static void wire_put(char c) { wire[wire_in] = c; wire_in = (wire_in + 1) & (WIRE - 1); }
static void emit(void) {
    const char *s = out;
    while (*s) wire_put(*s++);
    wire_put(13);
    wire_put(10);
}

static void device_write(const char *command) {
    uint8_t luck = rnd() % 16;
    const char *rest;
    char *p;
    if (luck == 0) return;
    if (luck == 1) { add_rom(out, TEXT("ERROR")); emit(); return; }
    if (is(command, TEXT("AT+CSQ"))) {
        p = add_rom(out, TEXT("+CSQ: "));
        add_rom(add_number(p, rnd() % 32), TEXT(",0"));
        emit();
    } else if ((rest = after(command, TEXT("AT+CMGR="))) != 0) {
        add_rom(add_rom(out, TEXT("+CMGR: ")), inbox[number(rest) - 1]);
        emit();
    } else if (after(command, TEXT("AT+CMGS="))) {
        add_number(add_rom(out, TEXT("+CMGS: ")), ++reference);
        emit();
    }
    add_rom(out, TEXT("OK"));
    emit();
}

/* The driver. */
static Request queue[RING], *active;
static char line[24], answer[16];
static uint8_t first, queued, line_length, timer, pump, roaming;
static int8_t strength;

/* Gives the end of the command, so that the caller can add to it. */
static char *send(const char *command, Done done, uint8_t slot) {
    Request *request;
    if (queued == MAX_QUEUE) { log_rom(TEXT("queue full\n")); return out; }
    request = queue + ((first + queued++) & (RING - 1));
    request->done = done; request->slot = slot; request->tries = 0;
    return add_rom(request->command, command);
}

static void complete(uint8_t ok) {
    Request *request = active;
    active = 0;
    if (!ok && request->tries < TRIES) return;
    first = (first + 1) & (RING - 1);
    --queued;
    if (!ok) { log_rom(TEXT("gave up ")); log_text(request->command); }
    else if (request->done) request->done(request->slot);
}

static void on_message(const char *value);

static void handle(void) {
    const char *value;
    char *to;
    if ((value = after(line, TEXT("+CREG: "))) != 0) roaming = is(value, TEXT("5"));
    else if ((value = after(line, TEXT("+CMTI: "))) != 0) on_message(value);
    else if (active) {
        if (line[0] == '+') {
            for (value = line; *value != ' '; ++value) {}
            for (to = answer; (*to = *++value) != 0; ++to) {}
        } else if (is(line, TEXT("OK"))) complete(1);
        else if (is(line, TEXT("ERROR"))) complete(0);
    }
}

static void poll(void) {
    uint_fast8_t i;
    for (i = 0; i < 4 && wire_out != wire_in; ++i) {
        char c = wire[wire_out];
        wire_out = (wire_out + 1) & (WIRE - 1);
        if (c == 10) { line[line_length] = 0; handle(); line_length = 0; }
        else if (c != 13) line[line_length++] = c;
    }
    if (active) {
        if (--timer == 0) complete(0);
    } else if (queued) {
        active = queue + first;
        ++active->tries;
        timer = TIMEOUT;
        log_text(active->command);
        device_write(active->command);
    }
}

/* The application. */
static void was_sent(uint8_t slot) { (void)slot; log_rom(TEXT("sent #")); log_text(answer); }
static void is_ready(uint8_t slot) { (void)slot; log_rom(TEXT("ready\n")); }
static void got_signal(uint8_t slot) { (void)slot; strength = number(answer) * 2 - 113; }
static char *text_back(void) { return send(TEXT("AT+CMGS="), was_sent, 0); }

static void got_message(uint8_t slot) {
    const char *rest;
    if (is(answer, TEXT("STATUS"))) {
        char *p = text_back();
        if (pump) p = add_rom(p, TEXT("on ")); else p = add_rom(p, TEXT("off "));
        if (strength) *p++ = '-';
        p = add_rom(add_number(p, -strength), TEXT("dBm"));
        if (roaming) add_rom(p, TEXT(" R"));
    } else if ((rest = after(answer, TEXT("PUMP "))) != 0) {
        pump = is(rest, TEXT("ON"));
        add_rom(text_back(), TEXT("done"));
    } else { log_rom(TEXT("ignored ")); log_text(answer); }
    add_number(send(TEXT("AT+CMGD="), 0, 0), slot);
}

static void on_message(const char *value) {
    uint8_t slot;
    while (*value++ != ',') {}
    slot = number(value);
    add_number(send(TEXT("AT+CMGR="), got_message, slot), slot);
}

int main(void) {
    uint16_t tick, ticks;
    seed = opaque(77);
    send(TEXT("ATE0"), 0, 0);
    send(TEXT("AT+CMGF=1"), is_ready, 0);
    for (ticks = opaque(100) * 8, tick = 1; tick <= ticks; ++tick) {
        if (tick % 64 == 0) send(TEXT("AT+CSQ"), got_signal, 0);
        if (tick % 16 == 0) {
            uint8_t event = rnd() % 8;
            if (event < 2) { add_number(add_rom(out, TEXT("+CMTI: SM,")), rnd() % 4 + 1); emit(); }
            if (event == 2) { add_number(add_rom(out, TEXT("+CREG: ")), rnd() % 2 == 0 ? 1 : 5); emit(); }
        }
        poll();
    }
    mix(strength + pump);
    finish();
    return 0;
}
