package ual.frontend.tree;

import java.util.List;

/**
 * A whole program. It runs each unit's initializer in order, then {@code main} with no arguments. The exit status is
 * the low byte of main's first result if that is an integer, else 0.
 *
 * @param units the user's packages, each after those that it imports
 * @param printsItems whether it may run a {@link Stmt.PrintItem}. If one has run, the line is ended when the program
 *     stops, before any fault's message.
 */
public record Program(List<Unit> units, Function main, boolean printsItems) {}
