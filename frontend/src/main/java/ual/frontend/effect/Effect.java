package ual.frontend.effect;

import ual.frontend.tree.Contract;

/**
 * What a call of a function does to one stack.
 *
 * @param isKnown whether every call changes the depth by the same amount
 * @param takes the most items that it may reach
 * @param change how much deeper it leaves the stack
 * @param surelyTakes the items that it reaches whichever way it goes
 * @param results how many values it returns, or {@link #VARIES}
 */
record Effect(boolean returns, boolean isKnown, int takes, int change, int surelyTakes, int results) {
    static final int VARIES = Contract.VARIES;
    static final Effect NEVER_RETURNS = new Effect(false, true, 0, 0, 0, 0);
    static final Effect UNKNOWN = new Effect(true, false, 0, 0, 0, VARIES);

    static Effect neutral(int results) {
        return new Effect(true, true, 0, 0, 0, results);
    }

    boolean isNeutral() {
        return isKnown && takes == 0 && change == 0;
    }

    int leaves() {
        return takes + change;
    }
}
