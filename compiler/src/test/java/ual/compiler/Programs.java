package ual.compiler;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loader;
import ual.frontend.source.Source;
import ual.frontend.tree.Program;
import ual.ir.Goal;
import ual.ir.Instruction;
import ual.ir.Level;
import ual.ir.Machine;
import ual.ir.Range;
import ual.ir.eval.Evaluator;
import ual.ir.infer.Facts;
import ual.ir.pipeline.PassObserver;

/** Small programs, compiled for the evaluator. */
final class Programs {
    static final Machine SMALL = new Machine(
            1,
            2,
            2048,
            0x100,
            0,
            true,
            true,
            Targets.named("uno").orElseThrow().machine().costs());

    private Programs() {}

    /** The body starts on line 1, after a package clause and the usual imports. */
    static Program load(String body) {
        String head = "package main import \"mem\" import \"sys\" import \"fmt\" ";
        var loaded = Loader.load(new Source("main.ual", head + body), LoadOptions.DEFAULT);
        assertThat(loaded.program()).as(loaded.report()).isNotNull();
        return loaded.program();
    }

    static Options options(Goal goal) {
        return Options.DEFAULT.withGoal(goal).withVerification(true);
    }

    /** The instructions that are left when representations are chosen. */
    static List<Instruction> dynamicCode(String body, Goal goal) {
        List<Instruction> code = new ArrayList<>();
        UalCompiler.optimiseForEvaluator(load(body), SMALL, options(goal), (pass, program, runtime) -> {
            if (program.level() == Level.DYNAMIC) {
                code.clear();
                program.functions().forEach(function -> code.addAll(function.instructions()));
            }
        });
        return code;
    }

    /** As it is known when representations are chosen. */
    static Range rangeOfGlobal(String body, String name) {
        List<Range> ranges = new ArrayList<>();
        UalCompiler.optimiseForEvaluator(load(body), SMALL, options(Goal.PLAIN), (pass, program, runtime) -> {
            if (program.level() == Level.DYNAMIC && pass.equals("simplify")) {
                Facts facts = Facts.infer(program, SMALL);
                program.globals().stream()
                        .filter(global -> global.name().equals(name))
                        .forEach(global -> ranges.add(facts.of(global).range()));
            }
        });
        return ranges.get(ranges.size() - 1);
    }

    static String output(String body, Goal goal) {
        var program = UalCompiler.optimiseForEvaluator(load(body), SMALL, options(goal), PassObserver.NONE);
        var outcome = new Evaluator(program, SMALL).withStepLimit(20_000_000).run();
        assertThat(outcome.problem()).isNull();
        return outcome.output();
    }
}
