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


enum { LEGS = 6, PLOTS = 5, BREEDS = 4, DESIGNS = 3, MAX_CREEPS = 8, MAX_SHOTS = 12 };
enum { ARROW, FROST, MORTAR };
typedef struct { uint8_t x, y; } Point;
typedef struct { uint8_t health, speed, bounty; } Breed;
typedef struct { uint8_t cost, range, reload, damage; } Design;
typedef struct { Point at; uint8_t leg, chill, breed, health, gone; uint16_t walked; } Creep;
typedef struct { Point at; uint8_t design, level, cooldown; } Tower;
typedef struct { Point at; uint8_t design, damage, gone; Creep *target; } Shot;

static const Point road[LEGS] ROM = {{0, 20}, {60, 20}, {60, 60}, {20, 60}, {20, 90}, {110, 90}};
static const Point plots[PLOTS] ROM = {{45, 35}, {35, 75}, {72, 45}, {25, 8}, {70, 78}};
static const Breed breeds[BREEDS] ROM = {{14, 2, 4}, {8, 4, 3}, {30, 2, 8}, {18, 3, 6}};
static const Design designs[DESIGNS] ROM = {{20, 36, 5, 3}, {25, 30, 9, 1}, {40, 44, 14, 5}};

/* A creep's place in the pool is its place in the wave, so a shot can still see that its target has gone. */
static Creep pool[2 * MAX_CREEPS], *creeps[MAX_CREEPS];
static Tower towers[PLOTS];
static Shot shots[MAX_SHOTS];
static uint8_t waiting[MAX_CREEPS], waiting_count, creep_count, tower_count, shot_count, wave, next_creep;
static int8_t lives = 20;
static uint16_t gold = 45;

static uint8_t gap(uint8_t a, uint8_t b) { return a > b ? a - b : b - a; }
static uint8_t distance(const Point *a, const Point *b) { return gap(a->x, b->x) + gap(a->y, b->y); }

static uint8_t approach(uint8_t from, uint8_t to, uint8_t speed) {
    if (from < to) return (uint8_t)(to - from) > speed ? from + speed : to;
    return (uint8_t)(from - to) > speed ? from - speed : to;
}

static uint8_t move_towards(Point *thing, uint8_t x, uint8_t y, uint8_t speed) {
    thing->x = approach(thing->x, x, speed);
    thing->y = approach(thing->y, y, speed);
    return thing->x == x && thing->y == y;
}

static void hurt(Creep *creep, uint8_t damage) {
    if (creep->gone) return;
    if (creep->health > damage) creep->health -= damage;
    else { creep->gone = 1; gold += rom(breeds[creep->breed].bounty); }
}

static void update_creep(Creep *creep) {
    uint8_t speed = rom(breeds[creep->breed].speed), leg = creep->leg;
    if (creep->chill) { --creep->chill; speed >>= 1; }
    creep->walked += speed;
    if (move_towards(&creep->at, rom(road[leg].x), rom(road[leg].y), speed) && ++creep->leg == LEGS) { creep->gone = 1; --lives; }
}

static void spawn(uint8_t breed) {
    Creep *creep = pool + (next_creep++ & (2 * MAX_CREEPS - 1));
    creeps[creep_count++] = creep;
    creep->at.x = rom(road[0].x); creep->at.y = rom(road[0].y);
    creep->leg = 1; creep->walked = 0; creep->chill = 0; creep->gone = 0;
    creep->breed = breed;
    creep->health = rom(breeds[breed].health) + wave * 3;
}

static void update_shot(Shot *shot) {
    Creep *target = shot->target;
    uint_fast8_t i;
    if (!target->gone) {
        if (!move_towards(&shot->at, target->at.x, target->at.y, 7)) return;
        if (shot->design == MORTAR) {
            for (i = 0; i < creep_count; ++i)
                if (distance(&creeps[i]->at, &target->at) <= 16) hurt(creeps[i], shot->damage);
        } else {
            if (shot->design == FROST) target->chill = 12;
            hurt(target, shot->damage);
        }
    }
    shot->gone = 1;
}

static void update_tower(Tower *tower) {
    const Design *design;
    Creep *leader = 0;
    Shot *shot;
    uint_fast8_t i, range;
    if (tower->cooldown) { --tower->cooldown; return; }
    design = designs + tower->design;
    range = rom(design->range);
    for (i = 0; i < creep_count; ++i) {
        Creep *creep = creeps[i];
        if (distance(&tower->at, &creep->at) <= range && (!leader || creep->walked > leader->walked)) leader = creep;
    }
    if (!leader) return;
    tower->cooldown = rom(design->reload);
    shot = shots + shot_count++;
    shot->at.x = tower->at.x; shot->at.y = tower->at.y; shot->target = leader; shot->design = tower->design; shot->gone = 0;
    shot->damage = rom(design->damage) * tower->level;
}

static void spend(void) {
    Tower *tower;
    uint16_t price;
    if (tower_count < PLOTS) {
        uint8_t design = tower_count % DESIGNS;
        price = rom(designs[design].cost);
        if (gold < price) return;
        tower = towers + tower_count;
        tower->at.x = rom(plots[tower_count].x); tower->at.y = rom(plots[tower_count].y);
        tower->design = design;
        ++tower_count;
    } else {
        tower = towers + rnd() % PLOTS;
        price = rom(designs[tower->design].cost) * tower->level;
        if (gold < price) return;
    }
    gold -= price;
    ++tower->level;
}

static void call_wave(void) {
    uint8_t count = 3 + ++wave;
    if (count > MAX_CREEPS) count = MAX_CREEPS;
    while (waiting_count < count) waiting[waiting_count++] = rnd() % BREEDS;
}

static void draw(const Point *at) { mix(at->x | (uint16_t)at->y << 8); }

static void sweep(void) {
    uint_fast8_t i, kept = 0;
    for (i = 0; i < creep_count; ++i) {
        Creep *creep = creeps[i];
        if (!creep->gone) { creeps[kept++] = creep; draw(&creep->at); }
    }
    creep_count = kept;
    for (kept = i = 0; i < shot_count; ++i) {
        Shot *shot = shots + i;
        if (shot->gone) continue;
        if (kept != i) shots[kept] = *shot;
        ++kept;
        draw(&shot->at);
    }
    shot_count = kept;
}

int main(void) {
    uint16_t frame, frames;
    uint_fast8_t i;
    seed = opaque(41);
    for (frames = opaque(100) * 4, frame = 0; frame < frames; ++frame) {
        if (!creep_count && !waiting_count) call_wave();
        if (frame % 4 == 0 && waiting_count) spawn(waiting[--waiting_count]);
        if (frame % 8 == 0) spend();
        for (i = 0; i < tower_count; ++i) update_tower(towers + i);
        for (i = 0; i < creep_count; ++i) update_creep(creeps[i]);
        for (i = 0; i < shot_count; ++i) update_shot(shots + i);
        sweep();
    }
    mix(gold);
    mix(lives + wave * 256);
    finish();
    return 0;
}
