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

enum { TWO = 1, EIGHT = 7, JACK = 10, QUEEN = 11, PLAYERS = 3, NONE = 255 };
enum { ANN, BOB, CLEO };
typedef struct { uint8_t who, count, hand[52]; uint16_t score; } Player;

static const char ranks[] ROM = "A23456789TJQK";
static const char suits[] ROM = "CDHS";
static const char names[PLAYERS][5] ROM = {"Ann", "Bob", "Cleo"};
static uint8_t stock[52], pile[52], stock_count, pile_count, suit_to_follow, counts[4];
static Player players[PLAYERS];

#define rank(card) ((uint8_t)((card) >> 2))
#define suit(card) ((uint8_t)((card) & 3))

static void text(const char *s) { uint8_t c; for (; (c = rom(*s)) != 0; ++s) mix(c); }
static void announce(const Player *player, const char *s) { text(names[player->who]); text(s); }
static void number(uint16_t n) {
    uint8_t digits[5], i = 0;
    do { digits[i++] = '0' + n % 10; n /= 10; } while (n);
    while (i) mix(digits[--i]);
}

static void shuffle(void) {
    uint8_t i, j, card;
    for (i = stock_count; i > 1;) {
        j = rnd() % i;
        card = stock[--i];
        stock[i] = stock[j];
        stock[j] = card;
    }
}

static uint8_t penalty(uint8_t card) {
    uint8_t r = rank(card);
    return r == EIGHT ? 50 : r < 10 ? r + 1 : 10;
}

static uint8_t playable(uint8_t card) {
    return rank(card) == EIGHT || suit(card) == suit_to_follow || rank(card) == rank(pile[pile_count - 1]);
}

static void draw(Player *player) {
    uint8_t i, card;
    if (!stock_count) {
        stock_count = pile_count - 1;
        for (i = 0; i < stock_count; ++i) stock[i] = pile[i];
        pile[0] = pile[stock_count];
        pile_count = 1;
        shuffle();
        if (!stock_count) return;
    }
    card = stock[--stock_count];
    for (i = player->count++; i && player->hand[i - 1] > card; --i) player->hand[i] = player->hand[i - 1];
    player->hand[i] = card;
}

static void count_suits(const Player *player) {
    uint_fast8_t i;
    counts[0] = counts[1] = counts[2] = counts[3] = 0;
    for (i = 0; i < player->count; ++i) ++counts[suit(player->hand[i])];
}

static uint8_t longest_suit(const Player *player) {
    uint_fast8_t s, best = 0;
    count_suits(player);
    for (s = 1; s < 4; ++s)
        if (counts[s] > counts[best]) best = s;
    return best;
}

static uint8_t rate(const Player *player, uint8_t card) {
    if (player->who == ANN) return penalty(card);
    if (player->who == CLEO) return rnd() % 8;
    if (rank(card) == EIGHT) return 0;
    count_suits(player);
    return counts[suit(card)];
}

static uint8_t pick_card(const Player *player) {
    uint_fast8_t i, best = NONE;
    int8_t highest = -1, liking;
    for (i = 0; i < player->count; ++i)
        if (playable(player->hand[i])) {
            liking = rate(player, player->hand[i]);
            if (liking > highest) { best = i; highest = liking; }
        }
    return best;
}

static uint8_t take_turn(Player *player) {
    uint8_t at = pick_card(player), card;
    if (at == NONE) {
        draw(player);
        announce(player, TEXT(" draws"));
        return NONE;
    }
    card = player->hand[at];
    for (--player->count; at < player->count; ++at) player->hand[at] = player->hand[at + 1];
    pile[pile_count++] = card;
    suit_to_follow = rank(card) == EIGHT ? longest_suit(player) : suit(card);
    announce(player, TEXT(" plays "));
    mix(rom(ranks[rank(card)]));
    mix(rom(suits[suit(card)]));
    return rank(card);
}

static void deal(void) {
    uint_fast8_t i;
    Player *player;
    for (i = 0; i < 52; ++i) stock[i] = i;
    stock_count = 52;
    shuffle();
    pile[0] = stock[--stock_count];
    pile_count = 1;
    suit_to_follow = suit(pile[0]);
    for (player = players; player != players + PLAYERS; ++player) {
        player->count = 0;
        for (i = 0; i < 5; ++i) draw(player);
    }
}

static Player *pass(Player *player, uint8_t backwards) {
    if (backwards) return player == players ? players + (PLAYERS - 1) : player - 1;
    return player == players + (PLAYERS - 1) ? players : player + 1;
}

static void play_round(Player *player) {
    uint_fast8_t turns, i;
    uint8_t backwards = 0, played;
    const Player *other;
    deal();
    for (turns = 100; turns; --turns) {
        played = take_turn(player);
        if (!player->count) {
            for (other = players; other != players + PLAYERS; ++other)
                for (i = 0; i < other->count; ++i) player->score += penalty(other->hand[i]);
            announce(player, TEXT(" is out, and has "));
            number(player->score);
            return;
        }
        if (played == QUEEN) backwards ^= 1;
        player = pass(player, backwards);
        if (played == TWO) { draw(player); draw(player); }
        else if (played == JACK) player = pass(player, backwards);
    }
}

int main(void) {
    uint_fast8_t rounds;
    Player *leader = players;
    seed = opaque(41);
    players[BOB].who = BOB;
    players[CLEO].who = CLEO;
    for (rounds = opaque(5); rounds; --rounds) {
        leader = pass(leader, 0);
        play_round(leader);
    }
    finish();
    return 0;
}
