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

enum { KINDS = 5, SLOTS = 7, CAPACITY = 5, TUBE = 12, RING = 8 };
typedef struct { char code[3], name[9]; uint8_t price, keeps; } Product;
typedef struct { const Product *product; uint8_t stock[CAPACITY], count, sold, ordered; } Slot;
typedef struct { Slot *slot; uint8_t due; } Order;

static const uint8_t coins[KINDS] ROM = {100, 50, 20, 10, 5};
static const char codes[8][3] ROM = {"A1", "A2", "B1", "B2", "C1", "C2", "C3", "D4"};
static const Product products[SLOTS] ROM = {
    {"A1", "cola", 120, 30}, {"A2", "water", 85, 60}, {"B1", "crisps", 70, 12}, {"B2", "toffee", 55, 40},
    {"C1", "sandwich", 245, 2}, {"C2", "apple", 45, 4}, {"C3", "milk", 95, 3}};

static Slot slots[SLOTS];
static Order orders[RING];
static uint8_t tubes[KINDS], change[KINDS], escrow[50], escrow_count, first_order, next_order, day;
static uint16_t credit, cash_box, wasted;

static uint8_t show(const char *s) {
    uint8_t n = 0;
    char c;
    for (; (c = rom(s[n])) != 0; ++n) mix(c);
    return n;
}

static void show_money(uint16_t pence) {
    char digits[5];
    uint8_t n = 0;
    do { digits[n++] = '0' + pence % 10; pence /= 10; } while (pence || n < 3);
    while (n) {
        if (n == 2) mix('.');
        mix(digits[--n]);
    }
}

static void shift(Slot *slot) {
    uint8_t i;
    for (i = 1; i < slot->count; ++i) slot->stock[i - 1] = slot->stock[i];
    --slot->count;
}

static void fill(Slot *slot) {
    uint8_t date = day + rom(slot->product->keeps);
    while (slot->count < CAPACITY) slot->stock[slot->count++] = date;
    slot->ordered = 0;
}

static void reorder(Slot *slot) {
    if (slot->count > 1 || slot->ordered) return;
    slot->ordered = 1;
    orders[next_order].slot = slot;
    orders[next_order].due = day + 2;
    next_order = (next_order + 1) & (RING - 1);
}

static Slot *find(const char *code) {
    Slot *slot;
    char row = rom(code[0]), column = rom(code[1]);
    for (slot = slots; slot != slots + SLOTS; ++slot)
        if (rom(slot->product->code[0]) == row && rom(slot->product->code[1]) == column) return slot;
    return 0;
}

static uint8_t make_change(uint8_t amount) {
    uint_fast8_t kind;
    for (kind = 0; kind < KINDS; ++kind) {
        uint8_t coin = rom(coins[kind]), n = 0;
        for (; amount >= coin && n < tubes[kind]; ++n) amount -= coin;
        change[kind] = n;
    }
    return !amount;
}

static uint8_t vend(const char *code) {
    Slot *slot = find(code);
    uint8_t price, i, kind;
    if (!slot) { show(TEXT("no slot ")); show(code); return 0; }
    if (!slot->count) { show(slot->product->name); show(TEXT(" sold out")); return 0; }
    price = rom(slot->product->price);
    if (credit < price) { show(TEXT("add ")); show_money(price - credit); return 0; }
    if (!make_change(credit - price)) { show(TEXT("exact money only")); return 0; }
    for (kind = 0; kind < KINDS; ++kind)
        for (i = change[kind]; i; --i) { --tubes[kind]; mix(rom(coins[kind])); }
    for (i = 0; i < escrow_count; ++i) {
        kind = escrow[i];
        if (tubes[kind] < TUBE) ++tubes[kind]; else cash_box += rom(coins[kind]);
    }
    shift(slot);
    ++slot->sold;
    reorder(slot);
    show(TEXT("enjoy your "));
    show(slot->product->name);
    return 1;
}

static void night(void) {
    Slot *slot;
    ++day;
    for (slot = slots; slot != slots + SLOTS; ++slot) {
        while (slot->count && slot->stock[0] < day) { shift(slot); wasted += rom(slot->product->price); }
        reorder(slot);
    }
    for (; first_order != next_order && orders[first_order].due <= day; first_order = (first_order + 1) & (RING - 1))
        fill(orders[first_order].slot);
}

static void audit(void) {
    Slot *slot;
    uint8_t n;
    for (slot = slots; slot != slots + SLOTS; ++slot) {
        show(slot->product->code);
        mix(' ');
        for (n = show(slot->product->name); n < 9; ++n) mix(' ');
        show_money((uint16_t)slot->sold * rom(slot->product->price));
        mix(10);
        slot->sold = 0;
    }
    show(TEXT("cash ")); show_money(cash_box); show(TEXT(" waste ")); show_money(wasted); mix(10);
    cash_box = wasted = 0;
}

static void customer(void) {
    const char *code = codes[rnd() % 8];
    const Slot *slot = find(code);
    uint8_t price = slot ? rom(slot->product->price) : 50, i, sold;
    if (rnd() % 8 == 0) price >>= 1;
    while (credit < price) {
        uint8_t kind = rnd() % KINDS;
        escrow[escrow_count++] = kind;
        credit += rom(coins[kind]);
    }
    sold = vend(code);
    mix(10);
    if (!sold)
        for (i = 0; i < escrow_count; ++i) mix(rom(coins[escrow[i]]));
    escrow_count = 0;
    credit = 0;
}

int main(void) {
    uint8_t i, days;
    seed = opaque(23);
    for (i = 0; i < KINDS; ++i) tubes[i] = opaque(2);
    for (i = 0; i < SLOTS; ++i) { slots[i].product = products + i; fill(slots + i); }
    for (days = opaque(14); days; --days) {
        for (i = 6 + rnd() % 8; i; --i) customer();
        night();
        if (day % 7 == 0) audit();
    }
    finish();
    return 0;
}
