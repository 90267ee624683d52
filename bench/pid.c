#include "bench.h"

typedef struct { uint8_t target, kp, ki, kd; int16_t sum, last; } Pid;
static Pid pid;
static int16_t clamp(int16_t x, int16_t low, int16_t high) { return x < low ? low : x > high ? high : x; }
static int16_t step(Pid *p, uint8_t measured) {
    int16_t err = p->target - measured, out;
    p->sum = clamp(p->sum + err, -2000, 2000);
    out = err * p->kp + p->sum * p->ki + (err - p->last) * p->kd;
    p->last = err;
    return clamp(out >> 4, -255, 255);
}
int main(void) {
    uint_fast16_t t;
    int16_t position = 0, speed = 0;
    uint16_t check = 0;
    pid.kp = opaque(24); pid.ki = opaque(1); pid.kd = opaque(8);
    for (t = 0; t < 600; ++t) {
        if (t % 100 == 0) pid.target = opaque(t >> 2);
        speed = clamp(speed + step(&pid, position) / 8 - speed / 4, -100, 100);
        position = clamp(position + speed / 4, 0, 255);
        check = check * 3 + position;
    }
    report(check);
    return 0;
}
