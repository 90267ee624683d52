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
#define rom16(word) pgm_read_word(&(word))
#else
#define rom16(word) (word)
#endif

enum { STEPS = 16, TICKS_PER_STEP = 6, TRACKS = 3, VOICES = 4 };
enum { NOTE_ON = 0x90, CONTROL = 0xB0, CLOCK = 0xF8, VOLUME = 7 };
enum { OFF, ATTACK, DECAY, RELEASE };
typedef struct { uint8_t channel, root, length, swing, position, note, left; } Track;
typedef struct { uint8_t channel, note, phase, level, peak; uint16_t pitch; } Voice;

static const uint8_t scale[8] ROM = {0, 2, 3, 5, 7, 8, 10, 12};
static const int8_t progression[4] ROM = {0, 5, -2, 3};
static const uint16_t top_octave[12] ROM = {
    34334u, 36376u, 38539u, 40830u, 43258u, 45830u, 48556u, 51443u, 54502u, 57743u, 61176u, 64814u};

static uint8_t steps[TRACKS * STEPS], volumes[16], last_status;
static Track tracks[TRACKS] = {{0, 36, 16, 0, 0, 0, 0}, {1, 55, 12, 1, 0, 0, 0}, {2, 67, 7, 2, 0, 0, 0}};
static Voice voices[VOICES];
static struct { uint8_t status, first, waiting; } parser;
static int8_t transpose;

static void note_on(uint8_t channel, uint8_t note, uint8_t velocity) {
    Voice *chosen = voices, *voice;
    for (voice = voices; voice != voices + VOICES; ++voice)
        if (voice->level < chosen->level && voice->phase != ATTACK) chosen = voice;
    chosen->channel = channel; chosen->note = note; chosen->phase = ATTACK;
    chosen->peak = (uint16_t)(velocity * volumes[channel]) >> 6;
    chosen->pitch = rom16(top_octave[note % 12]) >> (7 - note / 12);
}

static void note_off(uint8_t channel, uint8_t note) {
    uint_fast8_t i;
    for (i = 0; i < VOICES; ++i) {
        Voice *voice = voices + i;
        if (voice->phase != OFF && voice->channel == channel && voice->note == note) voice->phase = RELEASE;
    }
}

static void receive(uint8_t byte) {
    if (byte >= CLOCK) return;
    if (byte & 0x80) { parser.status = byte; parser.waiting = 0; }
    else if (!parser.waiting) { parser.first = byte; parser.waiting = 1; }
    else {
        uint8_t kind = parser.status & 0xF0, channel = parser.status & 0x0F;
        parser.waiting = 0;
        if (kind == NOTE_ON) {
            if (byte) note_on(channel, parser.first, byte); else note_off(channel, parser.first);
        } else if (kind == CONTROL && parser.first == VOLUME) volumes[channel] = byte;
    }
}

static void transmit(uint8_t byte) { mix(byte); receive(opaque(byte)); }

static void send(uint8_t status, uint8_t first, uint8_t second) {
    if (status != last_status) transmit(status);
    last_status = status;
    transmit(first);
    transmit(second);
}

static void silence(Track *track) {
    send(NOTE_ON | track->channel, track->note, 0);
    track->left = 0;
}

static void play_step(Track *track) {
    uint8_t step = steps[(uint8_t)(track->channel * STEPS + track->position)];
    if (++track->position == track->length) track->position = 0;
    if (!(step & 0x80)) return;
    if (track->left) silence(track);
    track->note = track->root + transpose + rom(scale[step & 7]);
    track->left = ((step >> 3 & 3) + 1) * 3;
    send(NOTE_ON | track->channel, track->note, (step & 0x20 ? 112 : 72) + rnd() % 16);
}

static void render(void) {
    uint_fast8_t i;
    for (i = 0; i < VOICES; ++i) {
        Voice *voice = voices + i;
        if (voice->phase == ATTACK) {
            if (voice->level + 64 < voice->peak) voice->level += 64;
            else { voice->level = voice->peak; voice->phase = DECAY; }
        } else if (voice->phase == DECAY) {
            if (voice->level > voice->peak >> 1) voice->level -= 6;
        } else if (voice->phase == RELEASE) {
            voice->level = (uint16_t)(voice->level * 3) >> 2;
            if (!voice->level) voice->phase = OFF;
        }
        if (voice->phase != OFF) mix(voice->pitch + voice->level);
    }
}

static void play_bar(uint8_t bar) {
    uint_fast8_t step, tick, i;
    transpose = rom(progression[bar & 3]);
    send(CONTROL | bar % 3, VOLUME, 64 + rnd() % 64);
    for (step = 0; step < STEPS; ++step)
        for (tick = 0; tick < TICKS_PER_STEP; ++tick) {
            transmit(CLOCK);
            for (i = 0; i < TRACKS; ++i) {
                Track *track = tracks + i;
                if (track->left == 1) silence(track); else if (track->left) --track->left;
                if (tick == (step & 1 ? track->swing : 0)) play_step(track);
            }
            render();
        }
    i = rnd() % (TRACKS * STEPS);
    steps[i] ^= 0x81;
}

int main(void) {
    uint_fast8_t i, bars;
    seed = opaque(61);
    for (i = 0; i < 16; ++i) volumes[i] = 100;
    for (i = 0; i < TRACKS * STEPS; ++i) steps[i] = rnd();
    for (bars = opaque(10), i = 0; i < bars; ++i) play_bar(i);
    finish();
    return 0;
}
