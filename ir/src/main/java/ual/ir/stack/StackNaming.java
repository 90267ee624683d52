package ual.ir.stack;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Op;
import ual.ir.Program;
import ual.ir.Value;
import ual.ir.graph.CallGraph;
import ual.ir.graph.Repetition;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/** Makes a {@code Stack.new} into a named stack, like {@code dstack}, if no two of its stacks are ever alive together. */
public final class StackNaming {
    private final Program program;
    private final Facts facts;
    private final CallGraph calls;
    private final Set<Site> stored = new HashSet<>();

    private StackNaming(Program program, Facts facts) {
        this.program = program;
        this.facts = facts;
        calls = new CallGraph(program);
    }

    /** Says whether it named any. */
    public static boolean run(Program program, Facts facts) {
        List<Site> made = new ArrayList<>(facts.sites());
        made.removeIf(site -> site.kind() != Kind.STACK
                || site.constant() != null
                || !site.limit().isConstant());
        return !made.isEmpty() && new StackNaming(program, facts).name(made);
    }

    private boolean name(List<Site> made) {
        findStored();
        Repetition repetition = new Repetition(program, calls);
        boolean hasNamed = false;
        for (Site site : made) {
            Instruction allocation = site.allocation();
            Function function = site.function();
            if (allocation == null || function == null) {
                continue;
            }
            Block block = function.blocks().stream()
                    .filter(candidate -> candidate.instructions().contains(allocation))
                    .findFirst()
                    .orElseThrow();
            String name = function.name() + "." + allocation.result().name() + "." + site.id();
            Constant stack = new Constant.NamedStack(name, site.limit().min());
            boolean isOnce = repetition.runsOnce(function, block);
            if (isOnce || staysInside(site, function)) {
                if (!isOnce) {
                    clearAround(stack, allocation, block, function);
                }
                allocation.become(Op.COPY, stack);
                hasNamed = true;
            }
        }
        return hasNamed;
    }

    private void findStored() {
        for (Global global : program.globals()) {
            stored.addAll(facts.of(global).sites());
        }
        for (Site holder : facts.sites()) {
            List<Fact> contents = new ArrayList<>(holder.fields().values());
            contents.addAll(holder.captures());
            contents.addAll(List.of(holder.elements(), holder.otherFields()));
            contents.forEach(content -> stored.addAll(content.sites()));
        }
    }

    /** Without a block parameter to carry it round a loop, every value is then the newest of the site's stacks. */
    private boolean staysInside(Site site, Function function) {
        if (stored.contains(site) || calls.isRecursive(function)) {
            return false;
        }
        for (int i = 0; i < function.resultTypes().size(); i++) {
            if (facts.result(function, i).sites().contains(site)) {
                return false;
            }
        }
        for (Block block : function.blocks()) {
            for (Value parameter : block.parameters()) {
                if (facts.of(parameter).sites().contains(site)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Emptying it at the returns lets go of what it holds. */
    private static void clearAround(Constant stack, Instruction allocation, Block home, Function function) {
        clearBefore(stack, allocation, home);
        for (Block block : function.blocks()) {
            if (block.terminator().op() == Op.RETURN) {
                clearBefore(stack, block.terminator(), block);
            }
        }
    }

    private static void clearBefore(Constant stack, Instruction next, Block block) {
        Instruction clear = new Instruction(Op.CLEAR, Attribute.NONE, List.of(stack), next.place());
        block.instructions().add(block.instructions().indexOf(next), clear);
    }
}
