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

enum { FLOORS = 8, CAPACITY = 4, MAX_WAITING = 8, LIFTS = 3 };
enum { IDLE = 'i', OPEN = 'o', MOVING = 'm' };
enum { SOMEONE_COMES, DOORS_CLOSE, FLOOR_REACHED };
#ifdef __thumb__ /* copied as one word, not by memcpy */
#define WORD __attribute__((aligned(4)))
#else
#define WORD
#endif
typedef struct WORD { uint8_t from, to; uint16_t since; } Person;
typedef struct { uint8_t id, floor, up, state, stops, count; Person riders[CAPACITY]; } Lift;
typedef struct WORD { uint16_t due; uint8_t action, lift; } Event;

static const uint8_t floor_bit[FLOORS + 1] ROM = {0, 1, 2, 4, 8, 16, 32, 64, 128};
static Lift lifts[LIFTS];
static Person waiting[MAX_WAITING];
static Event agenda[LIFTS + 1];
static uint8_t waiting_count, event_count, carried, walked;
static uint16_t now, total, worst;

static void after(uint8_t delay, uint8_t action, uint8_t lift) {
    uint16_t due = now + delay;
#ifdef __OSCAR64C__ /* it miscompiles the walk by pointer */
    uint8_t i = event_count++;
    Event *at;
    for (; i && agenda[i - 1].due <= due; --i) agenda[i] = agenda[i - 1];
    at = agenda + i;
#else
    Event *at = agenda + event_count++, *before;
    for (; at != agenda; at = before) {
        before = at - 1;
        if (before->due > due) break;
        *at = *before;
    }
#endif
    at->due = due;
    at->action = action;
    at->lift = lift;
}

static void arrived(const Person *person) {
    uint16_t took = now - person->since;
    ++carried;
    total += took;
    if (took > worst) worst = took;
}

static uint8_t cost(const Lift *lift, uint8_t floor) {
    uint8_t here = lift->floor, sum = (floor > here ? floor - here : here - floor) + lift->count;
    if (lift->state != IDLE && (lift->up ? floor < here : floor > here)) sum += FLOORS;
    return sum;
}

static void exchange(Lift *lift) {
    uint_fast8_t i, kept = 0;
    const Person *person;
    for (i = 0; i < lift->count; ++i) {
        person = lift->riders + i;
        if (person->to == lift->floor) arrived(person);
        else { lift->riders[kept] = *person; ++kept; }
    }
    lift->count = kept;
    for (kept = i = 0; i < waiting_count; ++i) {
        person = waiting + i;
        if (person->from != lift->floor) { waiting[kept] = *person; ++kept; }
        else if (lift->count == CAPACITY) ++walked;
        else {
            lift->riders[lift->count] = *person;
            ++lift->count;
            lift->stops |= rom(floor_bit[person->to]);
        }
    }
    waiting_count = kept;
}

static void decide(Lift *lift) {
    uint8_t bit = rom(floor_bit[lift->floor]), below = bit - 1;
    if (lift->stops & bit) {
        lift->state = OPEN;
        lift->stops ^= bit;
        exchange(lift);
        after(5, DOORS_CLOSE, lift->id - 1);
    } else if (lift->stops) {
        if (lift->up ? lift->stops < bit : !(lift->stops & below)) lift->up ^= 1;
        lift->state = MOVING;
        after(2, FLOOR_REACHED, lift->id - 1);
    } else lift->state = IDLE;
    mix((uint16_t)lift->id << 8 | (uint8_t)(lift->floor * 16 + lift->count));
    mix(lift->state);
}

static void summon(uint8_t floor) {
    Lift *best = lifts, *lift;
    uint8_t lowest = 255, price;
    for (lift = lifts; lift != lifts + LIFTS; ++lift) {
        price = cost(lift, floor);
        if (price < lowest) { best = lift; lowest = price; }
    }
    best->stops |= rom(floor_bit[floor]);
    if (best->state == IDLE) decide(best);
}

static void someone_comes(void) {
    uint8_t from = rnd() % 2 == 0 ? 1 : 1 + rnd() % FLOORS;
    uint8_t to = 1 + rnd() % FLOORS;
    if (to == from || waiting_count == MAX_WAITING) ++walked;
    else {
        Person *person = waiting + waiting_count++;
        person->from = from; person->to = to; person->since = now;
        summon(from);
    }
    after(1 + rnd() % 8, SOMEONE_COMES, 0);
}

int main(void) {
    uint_fast8_t i;
    uint16_t closing;
    Lift *lift;
    seed = opaque(77);
    for (i = 0; i < LIFTS; ++i) {
        lift = lifts + i;
        lift->id = i + 1; lift->floor = i * 3 + 1; lift->up = 1; lift->state = IDLE;
    }
    after(1, SOMEONE_COMES, 0);
    closing = opaque(200) * 2;
    while (now < closing) {
        const Event *event = agenda + --event_count;
        now = event->due;
        if (event->action == SOMEONE_COMES) { someone_comes(); continue; }
        lift = lifts + event->lift;
        if (event->action == FLOOR_REACHED) { if (lift->up) ++lift->floor; else --lift->floor; }
        decide(lift);
    }
    mix(total / carried);
    mix(worst);
    mix(walked);
    finish();
    return 0;
}
