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

static const char session[] ROM =
  "a buy flour\n" "a feed the cat\n" "a mend the gate\n" "a ring Ann\n"
  "g 1\n" "i TO DO\n" "p\n"
  "f cat\n" "s cat/hens\n" "f gate\n" "s mend/paint\n" "s door/wall\n"
  "u\n" "u\n" "r\n" "p\n"
  "g 2\n" "a and eggs\n" "g 2\n" "j\n" "m 5\n" "w\n"
  "u\n" "u\n" "r\n" "r\n" "r\n"
  "g 9\n" "f Ann\n" "s Ann/the vet\n" "f moon\n" "x\n" "p\n"
  "g 1\n" "d\n" "d\n" "u\n" "w\n" "d\n" "d\n" "d\n" "d\n" "d\n";

enum { HISTORY = 6, MAX_LINES = 10, SLOTS = MAX_LINES + HISTORY + 1, WIDTH = 32 };
enum { INSERT, DELETE, REPLACE };
typedef struct { uint8_t kind, at, step; char *text; } Change;

static char pool[SLOTS][WIDTH], command[WIDTH];
static char *spare[SLOTS], *lines[MAX_LINES + 1]; /* lines count from 1 */
static Change history[HISTORY]; /* undos below `done`, redos from there to `kept` */
static uint8_t spare_count, line_count, done, kept, current, step;

static void say_text(const char *s) { while (*s) mix(*s++); }
static void say_rom(const char *s) { char c; for (; (c = rom(*s)) != 0; ++s) mix(c); }
static void say_number(uint8_t n) {
    if (n >= 10) {
        uint8_t tens = n / 10;
        if (tens >= 10) mix('0' + tens / 10);
        mix('0' + tens % 10);
    }
    mix('0' + n % 10);
}

static char *append(char *to, const char *from) {
    while ((*to = *from) != 0) { ++to; ++from; }
    return to;
}
static char *fresh(const char *text) { char *s = spare[--spare_count]; append(s, text); return s; }
static void forget(const Change *change) { if (change->kind != DELETE) spare[spare_count++] = change->text; }

static char *find(char *s, const char *part) {
    uint8_t i;
    for (; *s; ++s) {
        for (i = 0; part[i] && s[i] == part[i]; ++i) {}
        if (!part[i]) return s;
    }
    return 0;
}

/* Carries out a change, and turns it into the one that takes it back. */
static void apply(Change *change) {
    uint8_t at = change->at, i;
    char *old = lines[at];
    if (change->kind == INSERT) {
        for (i = ++line_count; i > at; --i) lines[i] = lines[i - 1];
        lines[at] = change->text;
        change->kind = DELETE;
    } else if (change->kind == DELETE) {
        for (i = at; i < line_count; ++i) lines[i] = lines[i + 1];
        --line_count;
        change->kind = INSERT;
    } else lines[at] = change->text;
    change->text = old;
    current = at > line_count ? line_count : at;
}

static void edit(uint8_t kind, uint8_t at, char *text) {
    Change *change;
    while (kept > done) forget(history + --kept);
    if (done == HISTORY) {
        forget(history);
        for (change = history; change != history + HISTORY - 1; ++change) *change = *(change + 1);
        --done;
    }
    change = history + done;
    kept = ++done;
    change->kind = kind; change->at = at; change->step = step; change->text = text;
    apply(change);
}

static const char no_history[] ROM = "no history";

static const char *undo(void) {
    uint8_t wanted;
    if (!done) return no_history;
    wanted = history[done - 1].step;
    do apply(history + --done); while (done && history[done - 1].step == wanted);
    return 0;
}

static const char *redo(void) {
    uint8_t wanted;
    if (done == kept) return no_history;
    wanted = history[done].step;
    do apply(history + done++); while (done != kept && history[done].step == wanted);
    return 0;
}

static void show(uint8_t n) {
    if (n < 10) mix(' ');
    say_number(n);
    mix(n == current ? '*' : ' ');
    mix(' ');
    say_text(lines[n]);
    mix(10);
}

static const char *search(const char *text) {
    uint8_t n = current;
    do {
        if (++n > line_count) n = 1;
        if (find(lines[n], text)) { current = n; show(n); return 0; }
    } while (n != current);
    return TEXT("not found");
}

static const char *substitute(char *old) {
    char *with = old, *line = lines[current], *at, *text;
    uint8_t length;
    while (*with != '/') ++with;
    length = with - old;
    *with++ = 0;
    at = find(line, old);
    if (!at) return TEXT("no match");
    text = fresh(line);
    append(append(text + (at - line), with), at + length);
    edit(REPLACE, current, text);
    show(current);
    return 0;
}

static const char *join(void) {
    uint8_t at = current;
    char *text, *end;
    if (at == line_count) return TEXT("last line");
    text = spare[--spare_count];
    end = append(text, lines[at]);
    *end++ = ' ';
    append(end, lines[at + 1]);
    edit(DELETE, at + 1, 0);
    edit(REPLACE, at, text);
    return 0;
}

static void count(void) {
    uint8_t words = 0, bytes = 0, n;
    for (n = 1; n <= line_count; ++n) {
        const char *s = lines[n];
        char before = ' ';
        for (; *s; ++s) {
            if (before == ' ' && *s != ' ') ++words;
            before = *s;
            ++bytes;
        }
        ++bytes;
    }
    say_number(words); say_rom(TEXT(" words, ")); say_number(bytes); say_rom(TEXT(" bytes\n"));
}

static const char *execute(char letter, char *argument) {
    uint8_t n;
    ++step;
    if (letter == 'a') { edit(INSERT, current + 1, fresh(argument)); return 0; }
    if (letter == 'u') return undo();
    if (letter == 'r') return redo();
    if (!line_count) return TEXT("empty");
    switch (letter) {
    case 'i': edit(INSERT, current, fresh(argument)); break;
    case 'd': edit(DELETE, current, 0); break;
    case 'f': return search(argument);
    case 's': return substitute(argument);
    case 'j': return join();
    case 'w': count(); break;
    case 'p': for (n = 1; n <= line_count; ++n) show(n); break;
    case 'g': case 'm':
        for (n = 0; *argument >= '0' && *argument <= '9'; ++argument) n = n * 10 + (*argument - '0');
        if (!n || n > line_count) return TEXT("bad line");
        if (letter == 'm') {
            char *text = fresh(lines[current]);
            edit(DELETE, current, 0);
            edit(INSERT, n, text);
        }
        current = n;
        break;
    default: return TEXT("what?");
    }
    return 0;
}

int main(void) {
    uint8_t rounds, length;
    const char *p, *problem;
    char c;
    for (; spare_count < SLOTS; ++spare_count) spare[spare_count] = pool[spare_count];
    for (rounds = opaque(4); rounds; --rounds)
        for (p = session + opaque(1) - 1, length = 0; (c = rom(*p)) != 0; ++p) {
            if (c != 10) { command[length++] = c; continue; }
            command[length] = command[length + 1] = 0;
            length = 0;
            problem = execute(command[0], command + 2);
            if (problem) { mix('?'); mix(' '); say_rom(problem); mix(10); }
            mix(current);
        }
    finish();
    return 0;
}
