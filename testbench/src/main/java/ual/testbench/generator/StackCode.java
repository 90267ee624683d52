package ual.testbench.generator;

import static ual.testbench.generator.Fragment.block;
import static ual.testbench.generator.Fragment.text;

import java.util.ArrayList;
import java.util.List;
import ual.frontend.tree.StackWord;
import ual.testbench.generator.Scope.Routine;

/** Stack words, in all their spellings. The depth is followed as the code is written, so that it does not underflow. */
final class StackCode {
    private static final int DEEPEST = 7;
    private static final List<StackWord> SHUFFLES = List.of(
            StackWord.DUP,
            StackWord.DROP,
            StackWord.SWAP,
            StackWord.OVER,
            StackWord.ROT,
            StackWord.NROT,
            StackWord.NIP,
            StackWord.TUCK,
            StackWord.DUP2,
            StackWord.DROP2,
            StackWord.SWAP2,
            StackWord.OVER2,
            StackWord.NEG);
    private static final String OPERATORS = "add add sub sub mul and or xor xor shl shr eq ne lt gt le ge";

    private final Scope scope;
    private final Dice dice;
    private final Values values;
    private final Integers integers;
    private final Statements statements;

    StackCode(Scope scope, Values values, Statements statements) {
        this.scope = scope;
        this.dice = scope.dice;
        this.values = values;
        this.integers = values.integers;
        this.statements = statements;
    }

    /** A statement that leaves the shared stacks as it found them. */
    Fragment balanced() {
        String stack = dice.percent(85) ? "dstack" : "rstack";
        return dice.menu()
                .add(6, () -> text("do$end", withEffect(stack, 0, 0)))
                .add(1, () -> varying(stack))
                .add(scope.uses(Sort.ANY), 1, this::mixed)
                .choose();
    }

    /** A block that finds {@code takes} items on the stack and leaves {@code leaves} in their place. */
    Fragment withEffect(String stack, int takes, int leaves) {
        return scope.nested(() -> {
            scope.forbidJumps();
            Run run = new Run(stack, takes);
            for (int i = dice.between(1, scope.nesting > 3 ? 1 : 4); i > 0; i--) {
                run.step();
            }
            run.settleAt(leaves);
            return Fragment.list(Sort.BLOCK, run.code);
        });
    }

    /** A depth that is only known at run time. */
    private Fragment varying(String stack) {
        String base = scope.fresh("v");
        scope.spend(12);
        return text(
                "do$end",
                block(
                        text("local $ = #$", base, stack),
                        text("for i = 0, $ & 3 do $.push(i + $) end", integers.of(1), stack, integers.leaf()),
                        text("if $ then$end", integers.condition(1), withEffect(stack, 1, 2)),
                        text("$.$((#$ - $ - 1) & $)", stack, dice.word("pick roll"), stack, base, integers.leaf()),
                        text("while $.depth() > $ do mix($.pop()) end", stack, base, stack)));
    }

    private Fragment mixed() {
        Fragment line = text(
                "> push($) push($) push:7 $",
                values.of(Sort.ANY, 1),
                values.of(Sort.ANY, 1),
                dice.word("rot nrot swap"));
        return text("do$end", block(line, text("for i = 1, 3 do mix(#tostring(pop())) end")));
    }

    /** A statement on a stack object, whose depth is unknown but stays small. */
    Fragment onObject(String name) {
        StackWord word = dice.pick(SHUFFLES);
        int needed = scope.risks() ? 0 : word.takes();
        return dice.menu()
                .add(6, () -> text("if #$ < 6 then $$push($) end", name, name, dice.word(". :"), integers.of(2)))
                .add(1, () -> text("if #$ < 5 then $.push($, $) end", name, name, integers.of(1), integers.of(1)))
                .add(3, () -> text("if #$ >= $ and #$ < 7 then $.$() end", name, needed, name, name, word.spelling()))
                .add(2, () -> text("if #$ >= 2 then $.$() end", name, name, dice.word(OPERATORS)))
                .add(1, () -> text("$.clear()", name))
                .add(scope.nesting < 4, 3, () -> text("do$end", withEffect(name, 0, 0)))
                .choose();
    }

    /** Statements on one stack, with the number of items that are theirs to use. */
    private final class Run {
        private final List<Fragment> code = new ArrayList<>();
        private final String stack;
        private final boolean isData;
        private int depth;

        Run(String stack, int depth) {
            this.stack = stack;
            this.isData = stack.equals("dstack");
            this.depth = depth;
        }

        void step() {
            statements.room--;
            boolean mayNest = scope.nesting < 4 && depth > 0;
            code.add(dice.menu()
                    .add(10, () -> line(""))
                    .add(depth > 0, 2, this::legacy)
                    .add(mayNest, 2, this::branch)
                    .add(mayNest && scope.affords(20), 2, this::loop)
                    .add(mayNest && stack.endsWith("stack"), 2, statements::statement)
                    .add(mayNest && isData, 1, this::viaReturnStack)
                    .choose());
        }

        private String selector() {
            return isData && dice.percent(85) ? ">" : "@" + stack + " >";
        }

        private Fragment line(String ending) {
            List<Fragment> words = new ArrayList<>();
            for (int i = dice.between(2, 6); i > 0; i--) {
                words.add(word());
            }
            if (depth == 0) {
                words.add(push());
            }
            scope.spend(words.size() / 2);
            return text("$$$", selector(), Fragment.list(Sort.WORDS, words), ending);
        }

        private Fragment word() {
            int assumed = dice.percent(20) && scope.risks() ? depth + 1 : depth;
            StackWord shuffle = dice.pick(SHUFFLES);
            List<Routine> routines = scope.callable(routine -> isData
                    && routine.takes() + routine.parameters().size() <= depth
                    && routine.parameters().stream().allMatch(Sort.INTEGER::equals)
                    && routine.results().stream().allMatch(Sort.INTEGER::equals)
                    && !routine.isRecursive()
                    && !routine.isVariadic());
            boolean hasRoom = depth < DEEPEST;
            return dice.menu()
                    .add(hasRoom, depth < 2 ? 12 : 4, this::push)
                    .add(
                            hasRoom && assumed >= shuffle.takes(),
                            10,
                            () -> change(shuffle.leaves() - shuffle.takes(), text(shuffle.spelling())))
                    .add(assumed >= 2, 7, () -> change(-1, text(dice.word(OPERATORS))))
                    .add(depth > 0, 1, () -> text("push($ | 1) $", integers.leaf(), dice.word("div mod")))
                    .add(depth > 0, 1, () -> text(dice.word("not neg")))
                    .add(depth > 0 && hasRoom, 1, () -> change(1, reach("pick", assumed)))
                    .add(depth > 0, 1, () -> reach("roll", assumed))
                    .add(depth > 0 && hasRoom, 1, () -> change(1, text(dice.word("peek depth"))))
                    .add(depth > 0 && scope.has(Feature.MEMORY), 1, this::throughMemory)
                    .add(!routines.isEmpty(), 6, () -> call(dice.pick(routines)))
                    .choose();
        }

        private Fragment push() {
            return change(
                    1,
                    dice.percent(35)
                            ? text("push:$", Integers.literal(integers.number()))
                            : text("push($)", integers.of(1)));
        }

        private Fragment change(int by, Fragment word) {
            depth = Math.max(0, depth + by);
            return word;
        }

        private Fragment reach(String word, int items) {
            int below = dice.between(0, items - 1);
            return switch (dice.between(0, 2)) {
                case 0 -> text("$:$", word, below);
                case 1 -> text("push:$ $", below, word);
                default -> text("push(in8($)) $", below, word);
            };
        }

        /** One fragment, so that shrinking never parts an address from its use. */
        private Fragment throughMemory() {
            String width = integers.width();
            return text(
                    "push(block + $) swap store$ push(block + $) load$",
                    dice.between(0, 8),
                    width,
                    dice.between(0, 8),
                    width);
        }

        private Fragment call(Routine routine) {
            scope.spend(routine.cost());
            scope.callsValues |= routine.callsValues();
            int change = routine.leaves()
                    + routine.results().size()
                    - routine.takes()
                    - routine.parameters().size();
            return change(change, text(routine.name()));
        }

        private Fragment legacy() {
            String receiver = isData && dice.percent(70) ? "" : stack + ".";
            List<Routine> routines =
                    scope.callable(routine -> isData && routine.takes() <= depth && routine.leaves() > 0);
            return dice.menu()
                    .add(2, () -> text("$push($pop() $ $)", receiver, receiver, dice.word("+ - ^"), integers.of(1)))
                    .add(1, () -> statements.observe(text("$peek($)", receiver, dice.between(0, depth - 1))))
                    .add(depth >= 2, 2, () -> change(-1, text("$$()", receiver, dice.word("add sub mul xor nip"))))
                    .add(!routines.isEmpty(), 6, () -> {
                        Routine routine = dice.pick(routines);
                        return change(routine.leaves() - routine.takes(), values.call(routine, 1));
                    })
                    .choose();
        }

        private Fragment branch() {
            String word = dice.word("if_true if_false");
            Fragment test = line(" " + word);
            int before = --depth;
            if (dice.percent(50)) {
                return text("$$> end_$", test, withEffect(stack, before, before), word);
            }
            depth = Math.max(0, before + dice.between(-1, 1));
            return text("$$else$end_$", test, withEffect(stack, before, depth), withEffect(stack, before, depth), word);
        }

        /** Counts down on top of the stack, or in a variable over the items that it works on. */
        private Fragment loop() {
            return scope.nested(() -> {
                Fragment count = integers.leaf();
                scope.rounds *= 4;
                if (dice.percent(50)) {
                    return text("for i = 0, $ & 3 do$end", count, withEffect(stack, depth, depth));
                }
                String line = selector();
                Fragment body =
                        block(text("$ swap over add swap push:1 sub", line), text("do$end", withEffect(stack, 0, 0)));
                return text(
                        "$ push($ & 3)\n$ dup push:0 gt while_true$end_while_true\n$ drop",
                        line,
                        count,
                        line,
                        body,
                        line);
            });
        }

        private Fragment viaReturnStack() {
            String back = dice.pick(List.of("popr()", "> popr", "> peekr popr add"));
            return text(
                    "$\ndo$end\n$",
                    dice.pick(List.of("pushr(pop())", "> pushr")),
                    withEffect(stack, depth - 1, depth - 1),
                    back);
        }

        void settleAt(int wanted) {
            for (; depth > wanted; depth--) {
                code.add(statements.observe(text(isData ? "pop()" : stack + ".pop()")));
            }
            for (; depth < wanted; depth++) {
                code.add(text("$.push($)", stack, integers.of(1)));
            }
        }
    }
}
