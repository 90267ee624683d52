package ual.backend.armthumb.flow;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.backend.armthumb.instruction.Branch;
import ual.backend.armthumb.instruction.BranchAndLink;
import ual.backend.armthumb.instruction.Condition;
import ual.backend.armthumb.instruction.Constants;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.Inline;
import ual.backend.armthumb.instruction.LiteralLoad;
import ual.backend.armthumb.instruction.Operation;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.instruction.Registers;
import ual.backend.armthumb.instruction.Routine;
import ual.backend.armthumb.instruction.TableJump;
import ual.backend.armthumb.instruction.TailCall;
import ual.codegen.assembly.Directive;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.ir.Goal;
import ual.ir.Place;

/** Writes a function's blocks, in their order, as items. */
final class Linearisation {
    private final Finishing settings;
    private final List<Item> items = new ArrayList<>();
    private final Set<Label> targets = new HashSet<>();
    private Place place = Place.NOWHERE;

    private Linearisation(Finishing settings) {
        this.settings = settings;
    }

    static Routine write(Code code, Finishing settings) {
        Linearisation out = new Linearisation(settings);
        Lives lives = new Lives(code);
        List<BasicBlock> blocks = code.blocks();
        for (int i = 0; i < blocks.size(); i++) {
            BasicBlock block = blocks.get(i);
            int[] live = lives.afterEachLine(block);
            out.items.add(block.label());
            for (int line = 0; line < live.length; line++) {
                out.add(block.lines().get(line), live[line]);
            }
            out.end(block, i + 1 < blocks.size() ? blocks.get(i + 1) : null);
        }
        out.items.removeIf(item -> item instanceof Label label && !out.targets.contains(label));
        return new Routine(code.symbol(), out.items);
    }

    private void add(Line line, int liveAfter) {
        if (!line.place().equals(place) && !line.place().equals(Place.NOWHERE)) {
            place = line.place();
            items.add(new Directive.SourceLine(place));
        }
        if (line.operation() instanceof Operation.SetConstant set) {
            items.addAll(load(set, (liveAfter & Registers.FLAGS) == 0));
        } else if (line.operation() instanceof Operation.Call call) {
            items.add(new BranchAndLink(call.target()));
        } else if (line.operation() instanceof Inline inline) {
            for (Item item : inline.items()) {
                items.add(item);
                if (item instanceof Label label) {
                    targets.add(label);
                }
            }
        } else {
            items.add((Plain) line.operation());
        }
    }

    private List<? extends Item> load(Operation.SetConstant set, boolean mayChangeFlags) {
        int register = set.register();
        int number = set.value().offset();
        List<Plain> steps = mayChangeFlags ? Constants.build(register, number) : List.of();
        if (settings.core().has(Form.MOVW) && steps.size() != 1) {
            Plain low = Plain.immediate(Form.MOVW, register, number & 0xFFFF);
            if (number >>> 16 == 0) {
                steps = List.of(low);
            } else if (steps.isEmpty() && settings.goal() == Goal.SPEED) {
                steps = List.of(low, Plain.immediate(Form.MOVT, register, number >>> 16));
            }
        }
        return set.value().isNumber() && !steps.isEmpty()
                ? steps
                : List.of(LiteralLoad.of(register, settings.naming().apply(set.value())));
    }

    private void end(BasicBlock block, @Nullable BasicBlock next) {
        Exit exit = block.exit();
        List<BasicBlock> successors = block.successors();
        if (exit instanceof Exit.Jump) {
            jump(successors.get(0), next);
        } else if (exit instanceof Exit.Fork fork) {
            BasicBlock yes = successors.get(0);
            BasicBlock no = successors.get(1);
            boolean inverts = yes.equals(next) || (!no.equals(next) && no.frequency() > yes.frequency());
            branch(inverts ? fork.condition().opposite() : fork.condition(), inverts ? no : yes);
            jump(inverts ? yes : no, next);
        } else if (exit instanceof Exit.Table table) {
            List<Label> labels = successors.stream().map(BasicBlock::label).toList();
            targets.addAll(labels);
            items.add(new TableJump(table.register(), labels));
        } else if (exit instanceof Exit.Return back) {
            items.add(back.instruction());
        } else if (exit instanceof Exit.Leave leave) {
            items.add(Branch.to(leave.target()));
        } else if (exit instanceof Exit.Tail tail) {
            items.add(new TailCall(tail.target()));
        }
    }

    private void jump(BasicBlock target, @Nullable BasicBlock next) {
        if (!target.equals(next)) {
            branch(Condition.ALWAYS, target);
        }
    }

    private void branch(Condition condition, BasicBlock target) {
        targets.add(target.label());
        items.add(new Branch(condition, target.label()));
    }
}
