package ual.backend.avr.emit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.backend.avr.isa.Branch;
import ual.backend.avr.isa.Jump;
import ual.backend.avr.isa.JumpTable;
import ual.backend.avr.isa.Literal;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Plain;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.flow.Line;

/** Shortens the ways through a routine. */
final class ControlFlow {
    /** The most jumps that are followed from one, which also ends a cycle of them. */
    private static final int HOPS = 16;

    private ControlFlow() {}

    /** Leads jumps past jumps, and drops those to the next line, code that nothing reaches and unused labels. */
    static List<Line> tidy(List<Line> routine) {
        List<Line> lines = routine;
        for (int before = Integer.MAX_VALUE; lines.size() < before; ) {
            before = lines.size();
            lines = fallThrough(prune(thread(lines)));
        }
        return lines;
    }

    /** Turns a branch over one instruction into a skip, where the test has one. */
    static List<Line> makeSkips(List<Line> lines) {
        List<Line> out = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            Line line = lines.get(i);
            if (line.item() instanceof Branch branch
                    && i + 2 < lines.size()
                    && (lines.get(i + 1).item() instanceof Plain
                            || lines.get(i + 1).item() instanceof Jump)
                    && leadsTo(lines, i + 2, branch.target())) {
                int last = out.size() - 1;
                if (branch.testsBit()) {
                    line = line.with(Plain.of(branch.test(), branch.register(), Literal.of(branch.bit())));
                } else if (branch.test() == Opcode.BREQ
                        && last >= 0
                        && out.get(last).item() instanceof Plain compare
                        && compare.opcode() == Opcode.CP) {
                    line = out.remove(last).with(Plain.of(Opcode.CPSE, compare.d(), compare.r()));
                }
            }
            out.add(line);
        }
        return out;
    }

    /** Turns a call right before a return into a jump, unless it is to one of the symbols. */
    static List<Line> makeTailCalls(List<Line> lines, Set<Symbol> exempt) {
        List<Line> out = new ArrayList<>(lines);
        boolean returns = false;
        for (int i = lines.size() - 1; i >= 0; i--) {
            Item item = lines.get(i).item();
            if (returns && item instanceof Jump jump && jump.isCall() && !exempt.contains(jump.target())) {
                out.set(i, lines.get(i).with(Jump.to(jump.target())));
            }
            returns = item instanceof Label ? returns : isReturn(item);
        }
        return out;
    }

    static boolean endsFlow(Item item) {
        return (item instanceof Jump jump && !jump.isCall()) || item instanceof JumpTable || isReturn(item);
    }

    private static boolean isReturn(@Nullable Item item) {
        return item instanceof Plain plain && plain.opcode() == Opcode.RET;
    }

    private static List<Line> thread(List<Line> lines) {
        Map<Symbol, Item> firstItems = new HashMap<>();
        Item following = null;
        for (int i = lines.size() - 1; i >= 0; i--) {
            if (!(lines.get(i).item() instanceof Label label)) {
                following = lines.get(i).item();
            } else if (following != null) {
                firstItems.put(label, following);
            }
        }
        List<Line> out = new ArrayList<>(lines.size());
        for (Line line : lines) {
            Item item = line.item();
            if (item instanceof Branch branch) {
                item = branch.to(destination(branch.target(), firstItems));
            } else if (item instanceof JumpTable table) {
                List<Symbol> targets = new ArrayList<>(table.targets());
                targets.replaceAll(target -> destination(target, firstItems));
                item = new JumpTable(targets);
            } else if (item instanceof Jump jump && !jump.isCall()) {
                Symbol target = destination(jump.target(), firstItems);
                item = isReturn(firstItems.get(target)) ? Plain.of(Opcode.RET) : Jump.to(target);
            }
            out.add(line.with(item));
        }
        return out;
    }

    private static Symbol destination(Symbol start, Map<Symbol, Item> firstItems) {
        Symbol target = start;
        for (int hop = 0; hop < HOPS && firstItems.get(target) instanceof Jump jump && !jump.isCall(); hop++) {
            target = jump.target();
        }
        return target;
    }

    private static List<Line> prune(List<Line> lines) {
        Set<Symbol> used = new HashSet<>();
        for (Line line : lines) {
            if (line.item() instanceof Branch branch) {
                used.add(branch.target());
            } else if (line.item() instanceof Jump jump) {
                used.add(jump.target());
            } else if (line.item() instanceof JumpTable table) {
                used.addAll(table.targets());
            }
        }
        List<Line> out = new ArrayList<>(lines.size());
        boolean isReached = true;
        for (Line line : lines) {
            if (line.item() instanceof Label label ? used.contains(label) : isReached) {
                out.add(line);
                isReached = !endsFlow(line.item());
            }
        }
        return out;
    }

    private static List<Line> fallThrough(List<Line> lines) {
        List<Line> out = new ArrayList<>(lines.size());
        for (int i = 0; i < lines.size(); i++) {
            Line line = lines.get(i);
            if (line.item() instanceof Branch branch) {
                if (i + 1 < lines.size()
                        && lines.get(i + 1).item() instanceof Jump jump
                        && !jump.isCall()
                        && leadsTo(lines, i + 2, branch.target())) {
                    out.add(line.with(branch.opposite(jump.target())));
                    i++;
                } else if (!leadsTo(lines, i + 1, branch.target())) {
                    out.add(line);
                }
            } else if (!(line.item() instanceof Jump jump && !jump.isCall() && leadsTo(lines, i + 1, jump.target()))) {
                out.add(line);
            }
        }
        return out;
    }

    /** Whether the target is one of the labels that stand at the index. */
    static boolean leadsTo(List<Line> lines, int index, Symbol target) {
        for (int i = index; i < lines.size() && lines.get(i).item() instanceof Label label; i++) {
            if (label.equals(target)) {
                return true;
            }
        }
        return false;
    }
}
