package ual.backend.armthumb.flow;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import ual.backend.armthumb.instruction.Branch;
import ual.backend.armthumb.instruction.BranchAndLink;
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
import ual.codegen.check.Graph;
import ual.codegen.check.SamePaths;
import ual.codegen.flow.Control;
import ual.codegen.flow.Islands;
import ual.codegen.flow.Jumps;
import ual.codegen.flow.Line;
import ual.codegen.flow.Tails;
import ual.ir.Goal;
import ual.ir.Place;

/** Writes a function's blocks, in their order, as items. */
final class Linearisation {
    private static final Control CONTROL = new ThumbControl();

    private final UnaryOperator<Expression> naming;
    private final List<Line> lines = new ArrayList<>();

    /** Loads of one value are equal until they get their pools. */
    private final Label noEntry = new Label();

    /** Bytes stand in for each piece of inline assembly, which no pass may look into. */
    private final Map<Item, Inline> assemblies = new HashMap<>();

    private Place place = Place.NOWHERE;

    private Linearisation(UnaryOperator<Expression> naming) {
        this.naming = naming;
    }

    static Routine write(Code code, Finishing settings) {
        Linearisation out = new Linearisation(settings.naming());
        for (BasicBlock block : code.blocks()) {
            out.add(block.label());
            block.lines().forEach(line -> out.add(line.operation(), line.place()));
            out.end(block);
        }
        Goal goal = settings.goal();
        List<Line> lines = Jumps.tidy(out.lines, CONTROL);
        if (goal != Goal.PLAIN) {
            lines = Islands.place(Tails.merge(lines, CONTROL, goal), CONTROL, goal);
        }
        if (settings.isChecked()) {
            SamePaths.check(
                    Graph.of(out.lines, CONTROL),
                    Graph.of(lines, CONTROL),
                    "merging in " + code.symbol().title());
        }
        List<Item> items = new ArrayList<>();
        for (Item item : Line.items(lines)) {
            Inline inline = out.assemblies.get(item);
            items.addAll(inline == null ? List.of(item) : inline.items());
        }
        return new Routine(code.symbol(), items);
    }

    private void add(Item item) {
        lines.add(new Line(item, place));
    }

    private void add(Operation operation, Place from) {
        place = from.equals(Place.NOWHERE) ? place : from;
        if (operation instanceof Operation.SetConstant set) {
            add(new LiteralLoad(set.register(), naming.apply(set.value()), noEntry));
        } else if (operation instanceof Operation.Call call) {
            add(new BranchAndLink(call.target()));
        } else if (operation instanceof Inline inline) {
            Item standIn = new Directive.Bytes(new byte[2 * inline.statements().size()]);
            assemblies.put(standIn, inline);
            add(standIn);
        } else {
            add((Plain) operation);
        }
    }

    private void end(BasicBlock block) {
        Exit exit = block.exit();
        List<BasicBlock> successors = block.successors();
        if (exit instanceof Exit.Jump) {
            add(Branch.to(successors.get(0).label()));
        } else if (exit instanceof Exit.Fork fork) {
            int likelier = successors.get(1).frequency() > successors.get(0).frequency() ? 1 : 0;
            add(new Branch(
                    likelier == 1 ? fork.condition().opposite() : fork.condition(),
                    successors.get(likelier).label()));
            add(Branch.to(successors.get(1 - likelier).label()));
        } else if (exit instanceof Exit.Table table) {
            add(new TableJump(
                    table.register(), successors.stream().map(BasicBlock::label).toList()));
        } else if (exit instanceof Exit.Return back) {
            add(back.instruction());
        } else if (exit instanceof Exit.Leave leave) {
            add(Branch.to(leave.target()));
        } else if (exit instanceof Exit.Tail tail) {
            add(new TailCall(tail.target()));
        }
    }
}
