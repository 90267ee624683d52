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

static const char walkthrough[] ROM =
  "look;north;take lamp;go east;take key;take stove;west;down;up;light lamp;inventory;"
  "d;take rope;east;unlock gate;east;sing;take coin;take crown;drop key;take crown;i;"
  "w;u;s;go west;drop crown;drop coin;drop sword;look;score";

enum { DOWN, EAST, NORTH, SOUTH, UP, WEST, INVENTORY, LOOK, GO, TAKE, DROP, LIGHT, UNLOCK, SCORE, VERBS };
enum { DIRECTIONS = 6, SHORT_FORMS = 7, WORD = 10 };
enum { LAMP, KEY, BREAD, ROPE, COIN, CROWN, THINGS };
enum { PORCH, HALL, KITCHEN, CELLAR, VAULT, ROOMS, NO = 255 };
typedef struct { char name[8], text[18]; uint8_t exits[DIRECTIONS]; } Room;
typedef struct { uint8_t count, things[7]; } List;

static const char verbs[VERBS * WORD] ROM =
  "down\0\0\0\0\0\0" "east\0\0\0\0\0\0" "north\0\0\0\0\0" "south\0\0\0\0\0" "up\0\0\0\0\0\0\0\0" "west\0\0\0\0\0\0"
  "inventory\0" "look\0\0\0\0\0\0" "go\0\0\0\0\0\0\0\0" "take\0\0\0\0\0\0" "drop\0\0\0\0\0\0" "light\0\0\0\0\0"
  "unlock\0\0\0\0" "score";
static const char names[THINGS][WORD] ROM = {"lamp", "key", "bread", "rope", "coin", "crown"};
static const uint8_t worth[THINGS] ROM = {0, 0, 0, 2, 10, 50};
static const Room rooms[ROOMS] ROM = {
    {"porch", "A creaking porch.", {NO, NO, HALL, NO, NO, NO}},
    {"hall", "A draughty hall.", {CELLAR, KITCHEN, NO, PORCH, NO, NO}},
    {"kitchen", "A cold kitchen.", {NO, NO, NO, NO, NO, HALL}},
    {"cellar", "A damp cellar.", {NO, VAULT, NO, NO, HALL, NO}},
    {"vault", "A low vault.", {NO, NO, NO, NO, NO, CELLAR}}};
static const uint8_t homes[THINGS] ROM = {HALL, KITCHEN, KITCHEN, CELLAR, VAULT, VAULT};

static List lying[ROOMS], carried;
static uint8_t locked[ROOMS], here, lit, moves;
static char verb[WORD], noun[WORD];

static void text(const char *s) { uint8_t c; for (; (c = rom(*s)) != 0; ++s) mix(c); }
static void typed(const char *s) { while (*s) mix(*s++); }
static void say(const char *s) { text(s); mix(10); }
static void full_stop(void) { mix('.'); mix(10); }
static void number(uint8_t n) {
    if (n >= 100) mix('0' + n / 100);
    if (n >= 10) mix('0' + n / 10 % 10);
    mix('0' + n % 10);
}

static uint8_t look_up(const char *word, const char *entry, uint8_t count) {
    uint_fast8_t n, i;
    for (n = 0; n < count; ++n, entry += WORD)
        for (i = 0; word[i] == rom(entry[i]); ++i)
            if (!word[i]) return n;
    return NO;
}

static void append(List *list, uint8_t thing) { list->things[list->count] = thing; ++list->count; }

static void new_game(void) {
    uint_fast8_t i;
    for (i = 0; i < ROOMS; ++i) lying[i].count = 0;
    for (i = 0; i < THINGS; ++i) append(lying + rom(homes[i]), i);
    locked[VAULT] = 1;
    carried.count = lit = moves = 0;
    here = PORCH;
}

static uint8_t index_of(const List *list, uint8_t thing) {
    uint_fast8_t i;
    for (i = 0; i < list->count; ++i)
        if (list->things[i] == thing) return i;
    return NO;
}
static uint8_t has(uint8_t thing) { return index_of(&carried, thing) != NO; }
static uint8_t named_thing(void) { return look_up(noun, names[0], THINGS); }

static uint8_t transfer(List *from, List *to) {
    uint8_t thing = named_thing(), i = index_of(from, thing);
    if (i == NO) return 0;
    for (--from->count; i < from->count; ++i) from->things[i] = from->things[i + 1];
    append(to, thing);
    return 1;
}

static void listed(const List *list) {
    uint_fast8_t i;
    for (i = 0; i < list->count; ++i) {
        if (i) { if (i + 1 == list->count) text(TEXT(" and ")); else text(TEXT(", ")); }
        text(TEXT("a "));
        text(names[list->things[i]]);
    }
}

static uint8_t can_see(void) { return here < CELLAR || (lit && has(LAMP)); }

static void look(void) {
    const Room *room = rooms + here;
    uint_fast8_t i;
    if (!can_see()) { say(TEXT("It is pitch dark.")); return; }
    say(room->text);
    if (lying[here].count) { text(TEXT("You see ")); listed(lying + here); full_stop(); }
    text(TEXT("Exits:"));
    for (i = 0; i < DIRECTIONS; ++i)
        if (rom(room->exits[i]) != NO) { mix(' '); text(verbs + i * WORD); }
    mix(10);
}

static void go(uint8_t direction) {
    uint8_t to = direction == NO ? NO : rom(rooms[here].exits[direction]);
    if (to == NO) say(TEXT("You cannot go that way."));
    else if (locked[to]) say(TEXT("The gate is locked."));
    else { here = to; look(); }
}

static void obey(void) {
    uint8_t action = NO, i, n;
    if (verb[1]) action = look_up(verb, verbs, VERBS);
    else
        for (i = 0; i < SHORT_FORMS; ++i)
            if (rom(verbs[i * WORD]) == verb[0]) { action = i; break; }
    ++moves;
    if (action < DIRECTIONS) { go(action); return; }
    switch (action) {
    case LOOK: look(); break;
    case GO: go(look_up(noun, verbs, DIRECTIONS)); break;
    case TAKE:
        if (carried.count >= 4) say(TEXT("Your hands are full."));
        else if (can_see() && transfer(lying + here, &carried)) say(TEXT("Taken."));
        else { text(TEXT("You see no ")); typed(noun); say(TEXT(" here.")); }
        break;
    case DROP:
        if (transfer(&carried, lying + here)) say(TEXT("Dropped."));
        else { text(TEXT("You have no ")); typed(noun); full_stop(); }
        break;
    case INVENTORY:
        text(TEXT("You carry "));
        if (carried.count) listed(&carried); else text(TEXT("nothing"));
        full_stop();
        break;
    case LIGHT:
        if (named_thing() != LAMP || !has(LAMP)) say(TEXT("Nothing happens."));
        else { lit = 1; say(TEXT("The lamp glows.")); }
        break;
    case UNLOCK:
        if (!has(KEY)) { say(TEXT("You have no key.")); break; }
        for (i = 0; i < DIRECTIONS; ++i) {
            n = rom(rooms[here].exits[i]);
            if (n != NO && locked[n]) {
                locked[n] = 0;
                text(TEXT("The way to the ")); text(rooms[n].name); say(TEXT(" is open."));
            }
        }
        break;
    case SCORE:
        for (n = i = 0; i < lying[PORCH].count; ++i) n += rom(worth[lying[PORCH].things[i]]);
        number(n); text(TEXT(" points in ")); number(moves); say(TEXT(" moves."));
        break;
    default: text(TEXT("I do not know how to ")); typed(verb); full_stop();
    }
}

static const char *read_word(const char *p, char *word) {
    char c;
    for (; (c = rom(*p)) >= 'a'; ++p) *word++ = c;
    *word = 0;
    return p;
}

int main(void) {
    uint_fast8_t games;
    const char *p;
    for (games = opaque(3); games; --games) {
        new_game();
        p = walkthrough + opaque(1) - 1;
        for (;; ++p) {
            p = read_word(p, verb);
            while (rom(*p) == ' ') ++p;
            p = read_word(p, noun);
            obey();
            if (!rom(*p)) break;
        }
    }
    finish();
    return 0;
}
