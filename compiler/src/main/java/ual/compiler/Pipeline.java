package ual.compiler;

import java.util.function.BooleanSupplier;
import ual.frontend.lower.Lowered;
import ual.ir.Goal;
import ual.ir.Machine;
import ual.ir.Program;
import ual.ir.infer.Facts;
import ual.ir.interrupt.AllocationBan;
import ual.ir.interrupt.Isolation;
import ual.ir.interrupt.SharedState;
import ual.ir.loop.IdleLoops;
import ual.ir.loop.InvariantMotion;
import ual.ir.loop.Relations;
import ual.ir.loop.Rotation;
import ual.ir.loop.Unrolling;
import ual.ir.memory.Forwarding;
import ual.ir.memory.GlobalPromotion;
import ual.ir.memory.RomRanges;
import ual.ir.pass.Inliner;
import ual.ir.pass.Recursion;
import ual.ir.pass.ScalarReplacement;
import ual.ir.pass.Simplifier;
import ual.ir.prepare.Preparation;
import ual.ir.represent.Representation;
import ual.ir.specialise.Cloning;
import ual.ir.specialise.Defunctionalisation;
import ual.ir.specialise.FillLoops;
import ual.ir.specialise.LengthLimits;
import ual.ir.specialise.Propagation;
import ual.ir.specialise.Reloads;
import ual.ir.specialise.TableConstruction;
import ual.ir.specialise.TableShapes;
import ual.ir.stack.StackNaming;
import ual.ir.stack.StackPromotion;
import ual.ir.verify.Verifier;

/** Every pass between lowering and a back end, in order. */
final class Pipeline {
    private static final int MOST_ROUNDS = 5;

    private final SourceIndex sources;
    private final Lowered lowered;
    private final Program program;
    private final Machine machine;
    private final Options options;
    private final PassObserver observer;
    private final Simplifier simplifier = new Simplifier();

    Pipeline(SourceIndex sources, Lowered lowered, Machine machine, Options options, PassObserver observer) {
        this.sources = sources;
        this.lowered = lowered;
        this.program = lowered.program();
        this.machine = machine;
        this.options = options;
        this.observer = observer;
    }

    /** If {@code isFrugal}, objects that may not all be alive at once share the heap, not RAM of their own. */
    Program run(boolean isFrugal) {
        resolveCalls();
        Facts special = specialise();
        Facts named = passIf("name-stacks", () -> StackNaming.run(program, special)) ? propagate() : special;
        Facts promoted = passIf("promote-stacks", () -> StackPromotion.run(program, named)) ? specialise() : named;
        pass("drop-fills", () -> FillLoops.run(program, promoted));
        pass("reuse-reads", () -> Reloads.run(program, promoted));
        pass("limit-lengths", () -> LengthLimits.run(program, promoted, machine));
        propagate();
        simplify();
        pass("represent", () -> represent(isFrugal));
        passIf("isolate-handlers", () -> Isolation.run(program));
        simplify();
        pass("bound-rom", () -> RomRanges.run(program));
        pass("inline", () -> Inliner.run(program, options.goal(), simplifier));
        propagate();
        simplify();
        if (options.goal() != Goal.PLAIN) {
            optimise(options.goal());
        }
        pass("prepare", () -> Preparation.run(program, machine, options.goal()));
        return program;
    }

    /** Stays at the dynamic level, and keeps the functions that the user wrote. */
    Program runForGo() {
        resolveCalls();
        simplify();
        Facts facts = propagate();
        Facts named = passIf("name-stacks", () -> StackNaming.run(program, facts)) ? propagate() : facts;
        pass("promote-stacks", () -> StackPromotion.run(program, named));
        simplify();
        propagate();
        simplify();
        return program;
    }

    /** Afterwards every call is direct, and interrupt handlers share nothing unguarded with the main line. */
    private void resolveCalls() {
        done("lower");
        simplify();
        Facts first = propagate();
        pass("defunctionalise", () -> Defunctionalisation.run(program, first));
        if (passIf("isolate-handlers", () -> Isolation.run(program))) {
            Facts isolated = infer();
            AllocationBan.check(program, isolated, sources::isUsers);
            pass("protect-shared", () -> SharedState.protect(program, isolated));
        }
    }

    private void optimise(Goal goal) {
        pass("recursion", () -> Recursion.run(program, goal));
        pass("promote-globals", () -> GlobalPromotion.run(program, machine, goal));
        pass("rotate-loops", () -> Rotation.run(program, goal));
        pass("hoist", () -> InvariantMotion.run(program));
        pass("forward", () -> Forwarding.run(program));
        simplify();
        Facts facts = infer();
        pass("relate", () -> Relations.run(program, facts));
        propagate();
        simplify();
        pass("skip-idle-loops", () -> IdleLoops.run(program));
        if (passIf("unroll", () -> Unrolling.run(program, machine, goal))) {
            pass("forward", () -> Forwarding.run(program));
            propagate();
        }
        pass("hoist", () -> InvariantMotion.run(program));
        simplify();
    }

    /** Inlines and clones until each function sees one sort of arguments, and gives the facts of the result. */
    private Facts specialise() {
        Cloning cloning = new Cloning(program, options.goal());
        for (int round = 1; ; round++) {
            simplify();
            pass("inline", () -> Inliner.run(program, options.goal(), simplifier));
            pass("construct-tables", () -> TableConstruction.run(program));
            if (passIf("replace-scalars", () -> ScalarReplacement.run(program))) {
                simplify();
            }
            Facts facts = propagate();
            if (round == MOST_ROUNDS
                    || (!passIf("shape-tables", () -> TableShapes.run(program, facts, machine))
                            && !passIf("clone", () -> cloning.run(facts))
                            && round > 1)) {
                return facts;
            }
        }
    }

    private void represent(boolean isFrugal) {
        Facts facts = infer();
        Representation representation = new Representation(
                program,
                facts,
                lowered.runtime(),
                new Representation.Options(
                        machine, options.goal(), options.unchecked(), options.collectorStress(), isFrugal));
        observer.beforeRepresentation(program, facts, representation.storage());
        representation.apply();
    }

    private Facts infer() {
        return Facts.infer(program, machine);
    }

    /** The facts stay true of the instructions that are left. */
    private Facts propagate() {
        Facts facts = infer();
        pass("propagate", () -> Propagation.run(program, facts));
        return facts;
    }

    private void simplify() {
        pass("simplify", () -> simplifier.simplify(program));
    }

    private void pass(String name, Runnable pass) {
        pass.run();
        done(name);
    }

    /** For a pass that says whether it changed anything. */
    private boolean passIf(String name, BooleanSupplier pass) {
        boolean hasChanged = pass.getAsBoolean();
        if (hasChanged) {
            done(name);
        }
        return hasChanged;
    }

    private void done(String pass) {
        observer.after(pass, program, lowered::detachedRuntime);
        if (options.verifies()) {
            try {
                Verifier.verify(program);
            } catch (IllegalStateException e) {
                throw new IllegalStateException("after " + pass + ": " + e.getMessage(), e);
            }
        }
    }
}
