package ual.ir.pass;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Copier;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Instruction;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Substitution;
import ual.ir.Type;
import ual.ir.Variable;
import ual.ir.graph.CallGraph;
import ual.ir.graph.SsaConstruction;

/**
 * Makes a function call itself less. A call whose results are returned as they are becomes a jump. So does one whose result
 * is only added to or multiplied by something, with an accumulator, but only where another call of itself remains: a
 * recursion that runs away must still end in a fault. For speed, a quick way out at the start of a recursive function is
 * taken by the recursive callers themselves.
 */
public final class Recursion {
    private static final int LARGEST_TEST = 4;

    /** An accumulator saves a call, but must itself be kept across the calls that remain. */
    private static final int CALL_COST = 3;

    private record Tail(
            Block block, Instruction call, @Nullable Instruction combination) {}

    private Recursion() {}

    /** For the memory level. */
    public static void run(Program program, Machine machine, Goal goal) {
        CallGraph calls = new CallGraph(program);
        for (Function function : calls.bottomUp()) {
            if (calls.callees(function).contains(function)) {
                Function shortcut = goal == Goal.SPEED ? shortcutOf(program, function) : null;
                removeTailCalls(function, goal == Goal.SPEED && machine.costs().recursiveSave() < CALL_COST);
                if (shortcut != null) {
                    takeShortcuts(function, shortcut);
                    program.functions().remove(shortcut);
                }
                Simplifier.run(function);
            }
        }
    }

    private static void removeTailCalls(Function function, boolean mayAccumulate) {
        List<Tail> tails = new ArrayList<>();
        Op combiner = null;
        for (Block block : function.blocks()) {
            Tail tail = tailOf(function, block);
            Instruction combination = tail == null ? null : tail.combination();
            if (tail != null && (combination == null || combiner == null || combiner == combination.op())) {
                tails.add(tail);
                combiner = combination == null ? combiner : combination.op();
            }
        }
        long selfCalls = function.instructions().stream()
                .filter(call -> function.equals(call.callee()))
                .count();
        if (selfCalls == tails.size() || !mayAccumulate) {
            tails.removeIf(tail -> tail.combination() != null);
            combiner = null;
        }
        if (!tails.isEmpty()) {
            makeLoop(function, tails, combiner);
        }
    }

    private static @Nullable Tail tailOf(Function function, Block block) {
        List<Operand> returned = returnedBy(block);
        List<Instruction> code = block.instructions();
        if (returned == null || code.size() < 2) {
            return null;
        }
        Instruction last = code.get(code.size() - 2);
        if (!returned.equals(last.results())) {
            return null;
        }
        if (last.op() == Op.CALL && function.equals(last.callee())) {
            return new Tail(block, last, null);
        }
        Instruction call = code.size() > 2 ? code.get(code.size() - 3) : last;
        boolean combines =
                (last.op() == Op.ADD || last.op() == Op.MUL) && call.op() == Op.CALL && function.equals(call.callee());
        return combines && Collections.frequency(last.operands(), call.result()) == 1
                ? new Tail(block, call, last)
                : null;
    }

    /** What the block returns, by itself or by jumping to a bare return; otherwise null. */
    private static @Nullable List<Operand> returnedBy(Block block) {
        Instruction end = block.terminator();
        if (end.op() != Op.JUMP) {
            return end.op() == Op.RETURN ? end.operands() : null;
        }
        Edge edge = end.edges().get(0);
        Instruction next = edge.target().instructions().get(0);
        return next.op() == Op.RETURN && next.operands().equals(edge.target().parameters()) ? edge.arguments() : null;
    }

    private static void makeLoop(Function function, List<Tail> tails, @Nullable Op combiner) {
        Block header = function.entry();
        Variable total = new Variable("total", Type.I32);
        for (Tail tail : tails) {
            List<Instruction> code = tail.block().instructions();
            code.subList(code.lastIndexOf(tail.call()), code.size()).clear();
            Builder builder = new Builder(function, tail.block());
            builder.setPlace(tail.call().place());
            Instruction combination = tail.combination();
            if (combination != null) {
                Operand other = combination.operand(
                        combination.operand(0).equals(tail.call().result()) ? 1 : 0);
                builder.assign(total, builder.integer(combination.op(), builder.read(total), other));
            }
            builder.jump(header, tail.call().operands());
        }
        for (Block block : function.blocks()) {
            if (combiner != null && block.terminator().op() == Op.RETURN) {
                Instruction end =
                        block.instructions().remove(block.instructions().size() - 1);
                Builder builder = new Builder(function, block);
                builder.setPlace(end.place());
                builder.emit(Op.RETURN, builder.integer(combiner, builder.read(total), end.operand(0)));
            }
        }
        Builder entry = new Builder(function, new Block());
        entry.setPlace(header.instructions().get(0).place());
        header.parameters().forEach(parameter -> entry.block().addParameter(parameter.type(), parameter.name()));
        entry.assign(total, combiner == Op.MUL ? Constant.ONE : Constant.ZERO);
        entry.jump(header, entry.block().parameters());
        function.blocks().add(0, entry.block());
        SsaConstruction.run(function);
    }

    /** A function that makes the first test itself, and calls the original unless that leads to a return. */
    private static @Nullable Function shortcutOf(Program program, Function function) {
        Block entry = function.entry();
        for (int side = 0; side < 2 && entry.terminator().op() == Op.BRANCH; side++) {
            Block exit = entry.edges().get(side).target();
            boolean isHarmless = entry.instructions().stream()
                    .allMatch(instruction -> instruction.op().isArithmetic() || instruction.op() == Op.BRANCH);
            if (isHarmless
                    && exit.instructions().get(0).op() == Op.RETURN
                    && CodeSize.of(List.of(entry)) <= LARGEST_TEST) {
                Function shortcut = program.addFunction(function.name());
                shortcut.blocks().clear();
                shortcut.blocks().addAll(new Copier().copy(List.of(entry, exit)));
                Builder slow = new Builder(shortcut, shortcut.addBlock());
                slow.setPlace(entry.terminator().place());
                slow.emit(Op.RETURN, Attribute.NONE, slow.call(function, shortcut.parameters()));
                shortcut.entry().edges().set(1 - side, Edge.to(slow.block()));
                return shortcut;
            }
        }
        return null;
    }

    private static void takeShortcuts(Function function, Function shortcut) {
        Substitution results = new Substitution();
        for (Block block : List.copyOf(function.blocks())) {
            Builder builder = new Builder(function, block);
            for (Instruction instruction : block.takeInstructions()) {
                if (instruction.op() == Op.CALL && function.equals(instruction.callee())) {
                    Inliner.splice(builder, instruction, shortcut, results);
                } else {
                    builder.append(instruction);
                }
            }
        }
        results.applyTo(function);
    }
}
