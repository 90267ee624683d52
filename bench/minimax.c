#include "bench.h"

static uint8_t board[9];
static const uint8_t lines[24] = {0,1,2, 3,4,5, 6,7,8, 0,3,6, 1,4,7, 2,5,8, 0,4,8, 2,4,6};
static uint16_t visited;

static uint_fast8_t won(uint_fast8_t player) {
    uint_fast8_t i;
    for (i = 0; i < 24; i += 3)
        if (board[lines[i]] == player && board[lines[i + 1]] == player && board[lines[i + 2]] == player) return 1;
    return 0;
}

static int_fast8_t best(uint_fast8_t player, int_fast8_t alpha, int_fast8_t beta) {
    uint_fast8_t cell, moved = 0;
    int_fast8_t score;
    ++visited;
    if (won(3 - player)) return -1;
    for (cell = 0; cell < 9; ++cell)
        if (!board[cell]) {
            moved = 1;
            board[cell] = player;
            score = -best(3 - player, -beta, -alpha);
            board[cell] = 0;
            if (score > alpha) alpha = score;
            if (alpha >= beta) break;
        }
    return moved ? alpha : 0;
}

int main(void) {
    int_fast8_t score;
    board[opaque(4)] = 1;
    score = best(2, -1, 1);
    report((uint16_t)(visited * 4 + score + 1));
    return 0;
}
