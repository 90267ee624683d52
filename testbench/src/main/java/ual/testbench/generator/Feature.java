package ual.testbench.generator;

/** The parts of the language that a program may use or leave out, with the share of programs that use each. */
enum Feature {
    MULTIPLICATION(70),
    DIVISION(55),
    WIDE_VALUES(70),
    LIBRARY(35),
    MEMORY(30),
    ARRAYS(60),
    COUNTERS(50),
    SWITCHES(45),
    RECURSION(35),
    STACK_WORDS(40),
    PRESSURE(25),
    FAULTS(20),
    FORMATS(15),
    STACKS(20),
    NIL(25),
    STRINGS(25),
    PATTERNS(4),
    RECORDS(30),
    TABLES(18),
    LISTS(50),
    RESULTS(15),
    CLOSURES(22),
    VARARGS(12),
    MIXED_KINDS(20),
    GARBAGE(25);

    final int percent;

    Feature(int percent) {
        this.percent = percent;
    }
}
