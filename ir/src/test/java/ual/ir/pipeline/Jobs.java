package ual.ir.pipeline;

import ual.ir.Goal;
import ual.ir.Machine;
import ual.ir.Place;
import ual.ir.Program;
import ual.ir.RuntimeLibrary;
import ual.ir.represent.Representation;

/** Runs passes on a program that no front end made, and verifies it after each. */
final class Jobs {
    private Jobs() {}

    static void run(Stage stage, Program program, Machine machine, Goal goal) {
        RuntimeLibrary runtime = new HeaplessRuntime(program);
        Job.Source source = new Job.Source(runtime, () -> runtime, Place::isUsers);
        new Job(program, source, new Representation.Options(machine, goal, false, false, false))
                .observedBy(PassObserver.NONE, true)
                .through(stage);
    }
}
