package ual.testbench.generator;

/**
 * How much a program holds. Most are short: a compilation costs time in proportion to the program and to the part of the
 * library that it uses, while most faults show in a few lines. The long ones are for what only crowding brings out.
 */
enum Size {
    SHORT(30, 1, 1, 4),
    MEDIUM(60, 2, 2, 8),
    LONG(100, 3, 4, 18);

    /** Scales each feature's chance, in percent. */
    final int richness;

    final int mostGlobals;
    final int mostFunctions;

    /** Of main; a function has a third as many. */
    final int mostStatements;

    Size(int richness, int mostGlobals, int mostFunctions, int mostStatements) {
        this.richness = richness;
        this.mostGlobals = mostGlobals;
        this.mostFunctions = mostFunctions;
        this.mostStatements = mostStatements;
    }

    /** Seven in ten are short, two medium and one long. */
    static Size of(Dice dice) {
        int roll = dice.between(1, 10);
        return roll <= 7 ? SHORT : roll <= 9 ? MEDIUM : LONG;
    }
}
