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

enum { ADDRESS = 17, COILS = 64, REGISTERS = 24, FRAME = 40 };
enum { READ_COILS = 1, READ_REGISTERS = 3, WRITE_COIL = 5, WRITE_REGISTER = 6, WRITE_REGISTERS = 16 };
enum { FINE, BAD_FUNCTION, BAD_ADDRESS, BAD_VALUE };
typedef struct { uint8_t bytes[FRAME], length; } Frame;

static const uint8_t codes[8] ROM = {1, 3, 3, 5, 5, 6, 16, 43};
static uint8_t coils[COILS / 8], served, damaged, refused, foreign;
static uint16_t registers[REGISTERS];
static Frame request, reply;

static void put_byte(Frame *frame, uint8_t byte) { frame->bytes[frame->length] = byte; ++frame->length; }
static void put_word(Frame *frame, uint16_t word) { put_byte(frame, word >> 8); put_byte(frame, word); }
static uint16_t word_at(uint8_t at) { return (uint16_t)request.bytes[at] << 8 | request.bytes[at + 1]; }

static uint16_t crc(const Frame *frame) {
    uint16_t sum = 0xFFFF;
    uint_fast8_t i, bit;
    for (i = 0; i < frame->length; ++i) {
        sum ^= frame->bytes[i];
        for (bit = 8; bit; --bit)
            if (sum & 1) sum = sum >> 1 ^ 0xA001; else sum >>= 1;
    }
    return sum;
}

static void seal(Frame *frame) {
    uint16_t sum = crc(frame);
    put_byte(frame, sum);
    put_byte(frame, sum >> 8);
}

static uint8_t read_coils(uint16_t first, uint16_t count) {
    uint8_t packed = 0, mask = 1, coil = first, left = count;
    if (count < 1 || count > 32) return BAD_VALUE;
    if (first > COILS - count) return BAD_ADDRESS;
    put_byte(&reply, (uint8_t)(left + 7) >> 3);
    for (; left; ++coil) {
        if (coils[coil >> 3] & 1 << (coil & 7)) packed |= mask;
        mask <<= 1;
        if (!--left || !mask) { put_byte(&reply, packed); packed = 0; mask = 1; }
    }
    return FINE;
}

static uint8_t read_registers(uint16_t first, uint16_t count) {
    uint8_t at = first, left = count;
    if (count < 1 || count > 16) return BAD_VALUE;
    if (first > REGISTERS - count) return BAD_ADDRESS;
    put_byte(&reply, left * 2);
    for (; left; --left, ++at) put_word(&reply, registers[at]);
    return FINE;
}

static uint8_t write_coil(uint16_t coil, uint16_t value) {
    uint8_t mask, at;
    if (value && value != 0xFF00) return BAD_VALUE;
    if (coil >= COILS) return BAD_ADDRESS;
    mask = 1 << (coil & 7);
    at = (uint8_t)coil >> 3;
    coils[at] = value ? coils[at] | mask : coils[at] & ~mask;
    return FINE;
}

static uint8_t write_register(uint16_t at, uint16_t value) {
    if (at >= REGISTERS) return BAD_ADDRESS;
    registers[at] = value;
    return FINE;
}

static uint8_t write_registers(uint16_t first, uint16_t count) {
    uint8_t at = first, left = count, from = 7;
    if (count < 1 || count > 12 || request.bytes[6] != left * 2) return BAD_VALUE;
    if (first > REGISTERS - count) return BAD_ADDRESS;
    for (; left; --left, ++at, from += 2) registers[at] = word_at(from);
    return FINE;
}

static void serve(void) {
    uint8_t code, problem;
    uint16_t first, second;
    uint_fast8_t i;
    if (request.bytes[0] != ADDRESS) { ++foreign; return; }
    if (request.length < 8 || crc(&request)) { ++damaged; return; }
    code = request.bytes[1];
    first = word_at(2);
    second = word_at(4);
    reply.length = 0;
    put_byte(&reply, ADDRESS);
    put_byte(&reply, code);
    switch (code) {
    case READ_COILS: problem = read_coils(first, second); break;
    case READ_REGISTERS: problem = read_registers(first, second); break;
    case WRITE_COIL: problem = write_coil(first, second); break;
    case WRITE_REGISTER: problem = write_register(first, second); break;
    case WRITE_REGISTERS: problem = write_registers(first, second); break;
    default: problem = BAD_FUNCTION;
    }
    if (problem) {
        reply.bytes[1] = code | 0x80;
        put_byte(&reply, problem);
        ++refused;
    } else {
        if (code >= WRITE_COIL) { put_word(&reply, first); put_word(&reply, second); }
        ++served;
    }
    seal(&reply);
    for (i = 0; i < reply.length; ++i) mix(reply.bytes[i]);
}

static void ask(void) {
    uint8_t code = rom(codes[rnd() % 8]), count, at;
    request.length = 0;
    put_byte(&request, rnd() % 16 == 0 ? ADDRESS + 1 : ADDRESS);
    put_byte(&request, code);
    if (code == READ_COILS) {
        put_word(&request, rnd() % COILS);
        put_word(&request, rnd() % 32);
    } else if (code == WRITE_COIL) {
        put_word(&request, rnd() % COILS);
        put_word(&request, rnd() % 4 == 0 ? 0 : 0xFF00);
    } else {
        put_word(&request, rnd() % REGISTERS);
        count = 1 + rnd() % 8;
        put_word(&request, code == WRITE_REGISTER ? rnd() % 4096 : count);
        if (code == WRITE_REGISTERS) {
            put_byte(&request, count * 2);
            for (; count; --count) put_word(&request, rnd());
        }
    }
    seal(&request);
    if (rnd() % 8 == 0) {
        at = rnd() % request.length;
        request.bytes[at] ^= 0x10;
    }
}

int main(void) {
    uint_fast8_t n;
    seed = opaque(5);
    for (n = opaque(120); n; --n) { ask(); serve(); }
    mix((uint16_t)served << 8 | damaged);
    mix((uint16_t)refused << 8 | foreign);
    finish();
    return 0;
}
