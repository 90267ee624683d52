package ual.compiler;

import ual.codegen.Target;
import ual.codegen.link.Image;
import ual.ir.Machine;
import ual.ir.Program;

/** The compiler as a Java API. Its input comes from {@link ual.frontend.load.Loader}. */
public final class UalCompiler {
    private UalCompiler() {}

    public static Image compile(ual.frontend.tree.Program source, Target target, Options options) {
        throw new UnsupportedOperationException();
    }

    public static Program optimise(
            ual.frontend.tree.Program source, Target target, Options options, PassObserver observer) {
        throw new UnsupportedOperationException();
    }

    public static Program optimiseForEvaluator(
            ual.frontend.tree.Program source, Machine machine, Options options, PassObserver observer) {
        throw new UnsupportedOperationException();
    }
}
