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

static const char source[] ROM =
  "screen = $0400\n"
  "ptr = 251\n"
  "start: ldx #0 ; clear\n"
  "  lda #32\n"
  "wipe: sta screen,x\n"
  "  inx\n"
  "  bne wipe\n"
  "next: lda text,x\n"
  "  beq done\n"
  "  jsr show\n"
  "  inx\n"
  "  jmp next\n"
  "; one letter\n"
  "show: sta screen+40,x\n"
  "  sta ptr+1\n"
  "  sta #1\n"
  "  mul ptr\n"
  "done: rts\n"
  "wipe: jmp away\n"
  "text: byte 8,9,$21,0\n";

enum { IMPLIED, IMMEDIATE, ZERO, RELATIVE, ABSOLUTE, INDEXED, MODES };
enum { MNEMONICS = 9, NAME = 8, MAX_SYMBOLS = 16, MAX_FIXUPS = 8 };
typedef struct { char name[4]; uint8_t modes[MODES]; } Opcode;
typedef struct { char name[NAME]; uint16_t value; } Symbol;
typedef struct { char name[NAME]; uint16_t offset; uint8_t at, mode, line; } Fixup;

static const Opcode opcodes[MNEMONICS] ROM = {
    {"lda", {0, 0xA9, 0xA5, 0, 0xAD, 0xBD}}, {"ldx", {0, 0xA2, 0xA6, 0, 0xAE, 0}}, {"sta", {0, 0, 0x85, 0, 0x8D, 0x9D}},
    {"jmp", {0, 0, 0, 0, 0x4C, 0}}, {"jsr", {0, 0, 0, 0, 0x20, 0}}, {"bne", {0, 0, 0, 0xD0, 0, 0}},
    {"beq", {0, 0, 0, 0xF0, 0, 0}}, {"inx", {0xE8, 0, 0, 0, 0, 0}}, {"rts", {0x60, 0, 0, 0, 0, 0}}};

static Symbol symbols[MAX_SYMBOLS];
static Fixup fixups[MAX_FIXUPS];
static uint8_t code[96], code_size, symbol_count, fixup_count, line_number, cursor;
static char line[40], word[NAME], term[NAME];
static uint16_t origin;

static void say_rom(const char *s) { char c; for (; (c = rom(*s)) != 0; ++s) mix(c); }

static void complain(uint8_t number, const char *what, const char *name) {
    say_rom(TEXT("line "));
    if (number >= 10) mix('0' + number / 10);
    mix('0' + number % 10);
    mix(':'); mix(' '); say_rom(what); mix(' ');
    while (*name) mix(*name++);
    mix(10);
}

static uint8_t is(const char *a, const char *text) {
    for (; *a == rom(*text); ++a, ++text)
        if (!*a) return 1;
    return 0;
}
static void copy(char *to, const char *from) { while ((*to = *from) != 0) { ++to; ++from; } }

static Symbol *lookup(const char *name) {
    Symbol *s = symbols;
    uint8_t n, i;
    for (n = symbol_count; n; --n, ++s)
        for (i = 0; s->name[i] == name[i]; ++i)
            if (!name[i]) return s;
    return 0;
}

static void define(uint16_t value) {
    Symbol *s;
    if (lookup(word)) { complain(line_number, TEXT("duplicate"), word); return; }
    s = symbols + symbol_count++;
    copy(s->name, word);
    s->value = value;
}

static void skip_spaces(void) { while (line[cursor] == ' ') ++cursor; }

static uint8_t read_name(char *to) {
    uint8_t n = 0;
    char c;
    while ((uint8_t)(((c = line[cursor]) | 32) - 'a') < 26) { to[n++] = c; ++cursor; }
    to[n] = 0;
    return n;
}

static uint16_t read_number(void) {
    uint16_t n = 0;
    uint8_t digit;
    if (line[cursor] == '$')
        for (;;) {
            digit = line[++cursor] - '0';
            if (digit > 9) {
                digit = (line[cursor] | 32) - 'a';
                if (digit > 5) return n;
                digit += 10;
            }
            n = n << 4 | digit;
        }
    for (; (digit = line[cursor] - '0') <= 9; ++cursor) n = n * 10 + digit;
    return n;
}

static void patch(uint8_t at, uint8_t mode, uint16_t value) {
    if (mode == RELATIVE) value -= origin + at + 1;
    code[at] = value;
    if (mode >= ABSOLUTE) code[at + 1] = value >> 8;
}

static void instruction(void) {
    const Opcode *op = opcodes;
    uint8_t mode = ABSOLUTE, known = 1, opcode;
    uint16_t value = 0;
    while (!is(word, op->name))
        if (++op == opcodes + MNEMONICS) { complain(line_number, TEXT("unknown"), word); return; }
    if (!line[cursor]) mode = IMPLIED;
    else {
        if (line[cursor] == '#') { mode = IMMEDIATE; ++cursor; }
        if (read_name(term)) {
            const Symbol *s = lookup(term);
            if (s) value = s->value; else known = 0;
        } else value = read_number();
        if (line[cursor] == '+') { ++cursor; value += read_number(); }
        if (mode == ABSOLUTE) {
            if (line[cursor] == ',' && line[cursor + 1] == 'x') mode = INDEXED;
            else if (rom(op->modes[RELATIVE])) mode = RELATIVE;
            else if (rom(op->modes[ZERO]) && known && value < 256) mode = ZERO;
        }
    }
    opcode = rom(op->modes[mode]);
    if (!opcode) { complain(line_number, TEXT("bad mode for"), word); return; }
    code[code_size++] = opcode;
    if (mode == IMPLIED) return;
    if (!known) {
        Fixup *fixup = fixups + fixup_count++;
        copy(fixup->name, term);
        fixup->offset = value; fixup->at = code_size; fixup->mode = mode; fixup->line = line_number;
        value = 0;
    }
    patch(code_size, mode, value);
    code_size += mode >= ABSOLUTE ? 2 : 1;
}

static void assemble_line(void) {
    cursor = 0;
    skip_spaces();
    if (!read_name(word)) return;
    if (line[cursor] == ':') {
        define(origin + code_size);
        ++cursor;
        skip_spaces();
        if (!read_name(word)) return;
    }
    skip_spaces();
    if (line[cursor] == '=') {
        ++cursor;
        skip_spaces();
        define(read_number());
    } else if (is(word, TEXT("byte"))) {
        do code[code_size++] = read_number(); while (line[cursor++] == ',');
    } else instruction();
}

static void assemble(uint16_t address) {
    const char *p;
    const Fixup *fixup;
    uint8_t length = 0, n;
    char c;
    symbol_count = fixup_count = code_size = line_number = 0;
    origin = address;
    for (p = source; (c = rom(*p)) != 0; ++p) {
        if (c != 10) { line[length++] = c == ';' ? 0 : c; continue; }
        line[length] = 0;
        length = 0;
        ++line_number;
        assemble_line();
    }
    for (fixup = fixups, n = fixup_count; n; --n, ++fixup) {
        const Symbol *s = lookup(fixup->name);
        if (s) patch(fixup->at, fixup->mode, s->value + fixup->offset);
        else complain(fixup->line, TEXT("undefined"), fixup->name);
    }
}

int main(void) {
    uint8_t round, rounds = opaque(4), i;
    uint16_t total;
    const char *p;
    for (round = 1; round <= rounds; ++round) {
        assemble((uint16_t)opaque(round * 16) << 8 | 240);
        for (i = 0; i < code_size; ++i) mix(code[i]);
        for (total = 0, i = 0; i < symbol_count; ++i) {
            total += symbols[i].value;
            for (p = symbols[i].name; *p; ++p) ++total;
        }
        mix(total);
    }
    finish();
    return 0;
}
