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

enum { SLOTS = 8, MIN_SPEED = 16, DRAW_SPEED = 96, TRAVEL_SPEED = 160, ACCELERATION = 3 };
#define PER_STEP (2u * ACCELERATION * 64)
#define TOP_SQUARE ((uint16_t)TRAVEL_SPEED * TRAVEL_SPEED)
typedef struct { int16_t dx, dy; uint8_t steps; int8_t unit_x, unit_y; uint8_t cruise, limit, entry, pen; } Move;
typedef struct { int16_t position; uint8_t backwards, rise, error; } Motor;

static const uint8_t coils[8] ROM = {1, 3, 2, 6, 4, 12, 8, 9};
static const uint8_t drawing[] ROM = {
    10, 10, 0,  60, 10, 1,  70, 14, 1,  76, 24, 1,  76, 50, 1,  44, 72, 1,  10, 50, 1,  10, 10, 1,
    34, 10, 0,  34, 32, 1,  40, 38, 1,  46, 38, 1,  52, 32, 1,  52, 10, 1,  0, 0, 0};

static Move moves[SLOTS];
static Motor motor_x, motor_y;
static uint8_t head, tail, planned_x, planned_y, left, brake_at, exit_speed, speed = MIN_SPEED, phase, pen_down, settle;
static uint8_t cruise, length;
static uint16_t ticks;

#define following(i) ((uint8_t)((i) + 1) & (SLOTS - 1))
#define preceding(i) ((uint8_t)((i) - 1) & (SLOTS - 1))
static uint8_t magnitude(int16_t n) { return n < 0 ? -n : n; }
static uint8_t least(uint8_t a, uint8_t b) { return a < b ? a : b; }

static uint8_t root(uint16_t n) {
    uint16_t result = 0, bit;
    for (bit = 0x4000; bit; bit >>= 2) {
        uint16_t trial = result + bit;
        result >>= 1;
        if (n >= trial) { n -= trial; result += bit; }
    }
    return result;
}

static uint8_t reachable(uint8_t from, uint8_t steps) {
    uint16_t square;
    if (steps > TOP_SQUARE / PER_STEP) return TRAVEL_SPEED;
    square = (uint16_t)from * from + PER_STEP * steps;
    return square >= TOP_SQUARE ? TRAVEL_SPEED : root(square);
}

static uint8_t corner_speed(const Move *before, const Move *move) {
    int16_t result;
    if (before->pen != move->pen) return MIN_SPEED;
    result = least(before->cruise, move->cruise);
    result -= magnitude((int16_t)before->unit_x - move->unit_x);
    result -= magnitude((int16_t)before->unit_y - move->unit_y);
    return result < MIN_SPEED ? MIN_SPEED : result;
}

static void replan(void) {
    uint8_t i, leaving = MIN_SPEED;
    for (i = preceding(head); i != tail; i = preceding(i)) {
        Move *move = moves + i;
        move->entry = leaving = least(move->limit, reachable(leaving, move->steps));
    }
}

static void plan(uint8_t x, uint8_t y, uint8_t pen) {
    Move *move = moves + head;
    int16_t dx = (int16_t)x - planned_x, dy = (int16_t)y - planned_y, steps;
    uint8_t across = magnitude(dx), down = magnitude(dy);
    steps = across > down ? across : down;
    if (!steps) return;
    move->dx = dx; move->dy = dy; move->steps = steps;
    move->unit_x = dx * 64 / steps;
    move->unit_y = dy * 64 / steps;
    move->pen = pen;
    move->cruise = pen ? DRAW_SPEED : TRAVEL_SPEED;
    move->limit = head == tail ? MIN_SPEED : corner_speed(moves + preceding(head), move);
    move->entry = MIN_SPEED;
    planned_x = x; planned_y = y;
    head = following(head);
    replan();
}

static void aim(Motor *motor, int16_t distance, uint8_t steps) {
    motor->backwards = distance < 0;
    motor->rise = magnitude(distance);
    motor->error = steps >> 1;
}

static void begin(void) {
    Move *move = moves + tail;
    uint8_t after = following(tail), braking;
    aim(&motor_x, move->dx, move->steps);
    aim(&motor_y, move->dy, move->steps);
    exit_speed = after == head ? MIN_SPEED : moves[after].entry;
    braking = (uint16_t)((uint16_t)move->cruise * move->cruise - (uint16_t)exit_speed * exit_speed) / PER_STEP;
    brake_at = least(braking, move->steps >> 1);
    left = length = move->steps;
    cruise = move->cruise;
    if (move->pen != pen_down) { pen_down = move->pen; settle = 12; }
}

static uint8_t advance(Motor *motor, uint8_t steps) {
    if (motor->error < motor->rise) {
        motor->error += steps;
        if (motor->backwards) --motor->position; else ++motor->position;
    }
    motor->error -= motor->rise;
    return rom(coils[motor->position & 7]);
}

static void tick(void) {
    uint8_t port;
    ++ticks;
    if (head == tail) return;
    if (!left) begin();
    if (settle) { --settle; return; }
    if (left <= brake_at) {
        speed -= ACCELERATION;
        if (speed < exit_speed) speed = exit_speed;
    } else speed = least(speed + ACCELERATION, cruise);
    phase += speed;
    if (phase >= speed) return;
    port = advance(&motor_x, length);
    port |= advance(&motor_y, length) << 4;
    mix(port | (uint16_t)pen_down << 8);
    if (--left == 0) { tail = following(tail); mix(ticks); }
}

int main(void) {
    uint8_t copy, copies = opaque(3), margin, size, i;
    for (copy = 0; copy < copies; ++copy) {
        margin = opaque(copy * 40);
        size = opaque(3 + copy);
        for (i = 0; i < sizeof(drawing); i += 3) {
            while (following(head) == tail) tick();
            plan(margin + ((uint16_t)rom(drawing[i]) * size >> 2), (uint16_t)rom(drawing[i + 1]) * size >> 2, rom(drawing[i + 2]));
        }
    }
    while (head != tail) tick();
    mix(motor_x.position + motor_y.position);
    finish();
    return 0;
}
