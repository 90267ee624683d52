package ual.backend.armthumb.flow;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import ual.backend.armthumb.instruction.Branch;
import ual.backend.armthumb.instruction.BranchAndLink;
import ual.backend.armthumb.instruction.Condition;
import ual.backend.armthumb.instruction.Inline;
import ual.backend.armthumb.instruction.LiteralLoad;
import ual.backend.armthumb.instruction.Operation;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.instruction.Routine;
import ual.backend.armthumb.instruction.TableJump;
import ual.backend.armthumb.instruction.TailCall;
import ual.codegen.assembly.Directive;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.ir.Place;

/** Writes a function's blocks, in their order, as items. */
final class Linearisation {
    private final UnaryOperator<Expression> naming;
    private final List<Item> items = new ArrayList<>();
    private final Set<Label> targets = new HashSet<>();
    private Place place = Place.NOWHERE;

    private Linearisation(UnaryOperator<Expression> naming) {
        this.naming = naming;
    }

    static Routine write(Code code, UnaryOperator<Expression> naming) {
        Linearisation out = new Linearisation(naming);
        List<BasicBlock> blocks = code.blocks();
        for (int i = 0; i < blocks.size(); i++) {
            BasicBlock block = blocks.get(i);
            out.items.add(block.label());
            block.lines().forEach(out::add);
            out.end(block, i + 1 < blocks.size() ? blocks.get(i + 1) : null);
        }
        out.items.removeIf(item -> item instanceof Label label && !out.targets.contains(label));
        return new Routine(code.symbol(), out.items);
    }

    private void add(Line line) {
        if (!line.place().equals(place) && !line.place().equals(Place.NOWHERE)) {
            place = line.place();
            items.add(new Directive.SourceLine(place));
        }
        if (line.operation() instanceof Operation.SetConstant set) {
            items.add(LiteralLoad.of(set.register(), naming.apply(set.value())));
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
