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

enum { WIDTH = 20, HEIGHT = 12, MAX_LENGTH = 14, MAX_FRUIT = 3, RING = 16, NONE = 255 };
enum { NEAREST, RICHEST };
typedef struct { uint8_t x, y, value, fresh; } Fruit;
typedef struct {
    uint8_t x, y, heading, growth, colour, taste, deaths, first, size, body[RING];
    uint16_t score;
} Snake;

static const int8_t step_x[4] = {1, 0, -1, 0}, step_y[4] = {0, 1, 0, -1};
static uint8_t taken[WIDTH * HEIGHT], fruit_count, spot_x, spot_y;
static Fruit fruit[MAX_FRUIT];
static Snake snakes[2];

static uint8_t cell_at(uint8_t x, uint8_t y) { return y * WIDTH + x; }
static uint8_t is_free(uint8_t x, uint8_t y) { return x < WIDTH && y < HEIGHT && !taken[cell_at(x, y)]; }
static void plot(uint8_t at, uint8_t shape) { mix(at | (uint16_t)shape << 8); }

static void free_spot(void) {
    do {
        spot_x = rnd() % WIDTH;
        spot_y = rnd() % HEIGHT;
    } while (!is_free(spot_x, spot_y));
}

static void remove_fruit(uint8_t i) {
    for (--fruit_count; i < fruit_count; ++i) {
        Fruit *to = fruit + i;
        to->x = to[1].x; to->y = to[1].y; to->value = to[1].value; to->fresh = to[1].fresh;
    }
}

static void tend_fruit(void) {
    uint_fast8_t i = fruit_count;
    Fruit *piece;
    while (i--) {
        piece = fruit + i;
        if (--piece->fresh == 0) {
            plot(cell_at(piece->x, piece->y), 0);
            remove_fruit(i);
        }
    }
    if (fruit_count < MAX_FRUIT && rnd() % 4 == 0) {
        free_spot();
        piece = fruit + fruit_count++;
        piece->x = spot_x; piece->y = spot_y; piece->value = 1 + rnd() % 3; piece->fresh = 30;
        plot(cell_at(spot_x, spot_y), 9);
    }
}

static uint8_t gap(uint8_t a, uint8_t b) { return a > b ? a - b : b - a; }

static void advance(Snake *snake, uint8_t x, uint8_t y) {
    uint8_t at = cell_at(x, y);
    snake->x = x;
    snake->y = y;
    snake->body[(snake->first + snake->size) & (RING - 1)] = at;
    ++snake->size;
    taken[at] = 1;
    plot(at, snake->colour);
}

static void shrink(Snake *snake) {
    uint8_t at = snake->body[snake->first];
    snake->first = (snake->first + 1) & (RING - 1);
    --snake->size;
    taken[at] = 0;
    plot(at, 0);
}

static void hatch(Snake *snake) {
    while (snake->size) shrink(snake);
    snake->growth = 2;
    snake->heading = rnd() % 4;
    free_spot();
    advance(snake, spot_x, spot_y);
}

static void new_snake(Snake *snake, uint8_t colour, uint8_t taste) {
    snake->colour = colour;
    snake->taste = taste;
    hatch(snake);
}

static uint8_t choose(const Snake *snake) {
    uint8_t best = NONE, lowest = 255;
    uint_fast8_t turn, i;
    for (turn = 0; turn < 3; ++turn) {
        uint8_t heading = (snake->heading + turn + 3) & 3;
        uint8_t x = snake->x + step_x[heading], y = snake->y + step_y[heading], cost = 60;
        if (!is_free(x, y)) continue;
        for (i = 0; i < fruit_count; ++i) {
            const Fruit *piece = fruit + i;
            uint8_t dislike = gap(piece->x, x) + gap(piece->y, y);
            if (snake->taste == RICHEST) dislike += (uint8_t)(3 - piece->value) * 6;
            if (dislike < cost) cost = dislike;
        }
        cost = cost * 2 + (turn != 1);
        if (cost < lowest) { best = heading; lowest = cost; }
    }
    return best;
}

static void eat(Snake *snake) {
    uint_fast8_t i;
    for (i = 0; i < fruit_count; ++i) {
        const Fruit *piece = fruit + i;
        if (piece->x == snake->x && piece->y == snake->y) {
            snake->growth += piece->value;
            snake->score += (uint8_t)(piece->value * snake->size);
            remove_fruit(i);
            return;
        }
    }
}

static void move(Snake *snake) {
    uint8_t heading = choose(snake);
    if (heading == NONE) { ++snake->deaths; hatch(snake); return; }
    snake->heading = heading;
    advance(snake, snake->x + step_x[heading], snake->y + step_y[heading]);
    eat(snake);
    if (snake->growth && snake->size <= MAX_LENGTH) --snake->growth; else shrink(snake);
}

int main(void) {
    uint_fast8_t ticks, i;
    seed = opaque(23);
    new_snake(snakes, 1, NEAREST);
    new_snake(snakes + 1, 2, RICHEST);
    for (ticks = opaque(120); ticks; --ticks) {
        tend_fruit();
        for (i = 0; i < 2; ++i) move(snakes + i);
    }
    for (i = 0; i < 2; ++i) { mix(snakes[i].score); mix(snakes[i].deaths); }
    finish();
    return 0;
}
