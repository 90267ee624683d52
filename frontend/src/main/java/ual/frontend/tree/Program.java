package ual.frontend.tree;

import java.util.List;

/**
 * A whole program. It runs each unit's initializer in order, then {@code main} with no arguments. The exit status is
 * the low byte of main's first result if that is an integer, else 0.
 *
 * @param units the user's packages, each after those that it imports
 */
public record Program(List<Unit> units, Function main) {}
