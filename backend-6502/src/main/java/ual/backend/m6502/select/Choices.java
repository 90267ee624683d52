package ual.backend.m6502.select;

/**
 * Lets code that asks "which of n ways?" be run once for each combination of answers, like an odometer. A combination
 * fits in a long, so the best can be replayed.
 */
final class Choices {
    private static final int MOST = 32;

    private final int[] limits = new int[MOST];
    private long answers;
    private int asked;

    /** Starts on a combination; 0 is the first. */
    void start(long combination) {
        answers = combination;
        asked = 0;
    }

    long combination() {
        return answers;
    }

    /** One of at most four. */
    int choose(int ways) {
        if (ways == 1 || asked == MOST) {
            return 0;
        }
        limits[asked] = ways;
        return answer(asked++);
    }

    /** Picks one of the set bits, and gives its position. */
    int chooseBit(int bits) {
        int rest = bits;
        for (int skipped = choose(Integer.bitCount(bits)); skipped > 0; skipped--) {
            rest &= rest - 1;
        }
        return Integer.numberOfTrailingZeros(rest);
    }

    /** Starts on the next combination, if there is one. */
    boolean advance() {
        for (int i = asked - 1; i >= 0; i--) {
            if (answer(i) + 1 < limits[i]) {
                start((answers & ((1L << (2 * i)) - 1)) | ((answer(i) + 1L) << (2 * i)));
                return true;
            }
        }
        return false;
    }

    private int answer(int question) {
        return (int) (answers >>> (2 * question)) & 3;
    }
}
