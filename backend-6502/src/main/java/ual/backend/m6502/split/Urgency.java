package ual.backend.m6502.split;

/** How many bytes a cycle of some block is worth. */
enum Urgency {
    SHORT,
    /** It is worth straight code, and the tables that save most. */
    FAST,
    /** It is worth any table. */
    UTMOST
}
