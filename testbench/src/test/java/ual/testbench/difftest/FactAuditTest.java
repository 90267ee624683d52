package ual.testbench.difftest;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import ual.codegen.Target;
import ual.compiler.Options;
import ual.compiler.Targets;
import ual.compiler.UalCompiler;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loader;
import ual.frontend.source.Source;
import ual.ir.Constant;
import ual.ir.Instruction;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Program;
import ual.ir.Range;
import ual.ir.RuntimeLibrary;
import ual.ir.eval.Evaluator;
import ual.ir.infer.Facts;
import ual.ir.pipeline.PassObserver;
import ual.ir.represent.Storage;

/** Each case changes the program after inference, which makes one sort of fact false, and expects the run to say so. */
class FactAuditTest {
    private static final Machine MACHINE = Targets.named("uno").orElseThrow().machine();

    @Test
    void anOperandOutsideItsFactIsAProblem() {
        assertThat(problem(
                        "a = [1, 2] a[hide(1)] = 77 print(a[hide(0)])",
                        false,
                        (program, facts) -> replace(program, 77, -1)))
                .contains("an operand is -1");
    }

    @Test
    void anOperationThatBreaksItsRangeIsAProblem() {
        String body = "print((hide(200) & 0xFF) + 77)";
        assertThat(problem(body, false, (program, facts) -> {})).isNull();
        assertThat(problem(
                        body,
                        false,
                        (program, facts) -> program.entry().instructions().stream()
                                .filter(each -> each.operands().contains(Constant.of(77)))
                                .forEach(each -> each.become(Op.MUL, each.operand(0), each.operand(1)))))
                .contains("a result is 15400");
    }

    @Test
    void anAllocationTooManyIsAProblem() {
        String body = "for i = 1, 77 do head = {next = head, n = hide(i)} end print(head.next.n)";
        assertThat(problem(body, true, (program, facts) -> {})).isNull();
        assertThat(problem(body, true, (program, facts) -> {
                    replace(program, 77, 78);
                    program.entry()
                            .blocks()
                            .forEach(block -> block.parameters().forEach(value -> value.setRange(Range.ALL)));
                }))
                .contains("more than the inferred 77 times");
    }

    @Test
    void aUseOfADeadObjectIsAProblem() {
        String body = """
                local a = Array.new(20) a[hide(1)] = 5 print(a[hide(1)])
                local b = Array.new(30) b[hide(1)] = 6 print(b[hide(1)])""";
        assertThat(problem(body, true, (program, facts) -> {})).isNull();
        assertThat(problem(body, true, (program, facts) -> {
                    List<Instruction> reads = program.entry().instructions().stream()
                            .filter(each -> each.op() == Op.GET)
                            .toList();
                    reads.get(1).operands().set(0, reads.get(0).operand(0));
                }))
                .contains("used after it was inferred to be dead");
    }

    @Test
    void theAuditFollowsABoardsProgramToItsEndAtEveryLevel() {
        for (Target target : Engine.simulatedTargets()) {
            Program last = UalCompiler.optimise(
                    load("for i = 1, 9 do print(hide(i) .. 'x') end"),
                    target,
                    Options.DEFAULT,
                    new FactAudit(target.machine()));
            assertThat(new Evaluator(last, target.machine())
                            .withAnyDevices()
                            .withStepLimit(20_000)
                            .run()
                            .problem())
                    .as(target.name())
                    .isNull();
        }
    }

    private static void replace(Program program, int from, int to) {
        for (Instruction instruction : program.entry().instructions()) {
            instruction.replaceUses(operand -> operand.equals(Constant.of(from)) ? Constant.of(to) : operand);
        }
    }

    private static ual.frontend.tree.Program load(String body) {
        String text = """
                package main
                import "mem"
                cell = mem.Buffer(1)
                function hide(n) mem.Poke(cell, n) return mem.Peek(cell) end
                function main() %s end""".formatted(body);
        return Loader.load(new Source("audit.ual", text), LoadOptions.DEFAULT).program();
    }

    private static String problem(String body, boolean ofLives, BiConsumer<Program, Facts> damage) {
        class Stop extends RuntimeException {
            Stop(String problem) {
                super(problem);
            }
        }
        try {
            UalCompiler.optimiseForEvaluator(load(body), MACHINE, Options.DEFAULT, new PassObserver() {
                private Supplier<RuntimeLibrary> detached;

                @Override
                public void after(String pass, Program program, Supplier<RuntimeLibrary> runtime) {
                    detached = runtime;
                }

                @Override
                public void beforeRepresentation(Program program, Facts facts, Storage storage) {
                    damage.accept(program, facts);
                    Evaluator evaluator = new Evaluator(program, MACHINE).withRuntime(detached.get());
                    throw new Stop((ofLives ? evaluator.asserting(facts, storage) : evaluator.asserting(facts))
                            .run()
                            .problem());
                }
            });
        } catch (Stop stop) {
            return stop.getMessage();
        }
        throw new AssertionError("the program was never represented");
    }
}
