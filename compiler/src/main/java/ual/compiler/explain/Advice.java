package ual.compiler.explain;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.KeyPosition;
import ual.ir.Kind;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Place;
import ual.ir.Program;
import ual.ir.Value;
import ual.ir.graph.CallGraph;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;
import ual.ir.pass.Heat;
import ual.ir.represent.Storage;

/** The few lines that are likely to cost most, each with the edit that would help. A loop is taken to go round eight times. */
final class Advice {
    private static final int SHOWN = 5;
    private static final int TURNS = 8;

    /** Finding why a value is wide takes a search, so only the busiest are asked. */
    private static final int MOST_SEARCHES = 200;

    /** The weights are rough multiples of a wide addition. */
    private enum Cost {
        WIDE(
                1,
                "a value stays 32 bits wide",
                "mask it here, as with `& 0xFFFF` or math.I16, or clamp it with math.Min and math.Max"),
        OBJECT(8, "an object is made on the heap", "make the objects before the loop, and use them again"),
        STRING(
                12,
                "a string is made on the heap",
                "build it outside the loop, or work on its bytes, as with `text[i]`"),
        LIST(2, "a list may grow", "test its length against a constant before adding to it, or use Array.new"),
        STACK(2, "a stack may grow", "give Stack.new a limit"),
        INTEGER_KEYS(
                5,
                "a table with scattered integer keys is searched",
                "use Array.new, or keep the keys in a small range with `%` or `&`"),
        STRING_KEYS(
                20,
                "a table is searched for a string",
                "look it up once and keep the result, or use integer constants as keys");

        private final int weight;
        private final String what;
        private final String edit;

        Cost(int weight, String what, String edit) {
            this.weight = weight;
            this.what = what;
            this.edit = edit;
        }
    }

    private record Item(Place place, Cost cost) {}

    private record Use(Instruction instruction, int position, double runs) {}

    private final Facts facts;
    private final CallGraph calls;
    private final Map<Block, Double> runs = new HashMap<>();
    private final Map<Site, Storage.Objects> objects = new HashMap<>();
    private final Map<Item, Double> totals = new LinkedHashMap<>();
    private final List<Use> wideUses = new ArrayList<>();

    /** The program is at the dynamic level. */
    Advice(Program program, Facts facts, Causes causes, Storage storage, Machine machine) {
        this.facts = facts;
        calls = new CallGraph(program);
        Heat heat = new Heat(calls);
        storage.objects().forEach(each -> objects.put(each.site(), each));
        for (Function function : calls.bottomUp()) {
            Loops loops = new Loops(new FlowGraph(function));
            int floor = program.handlers().containsValue(function) ? 2 : 0;
            function.blocks()
                    .forEach(block ->
                            runs.put(block, Math.pow(TURNS, floor + heat.depthOf(function, block, loops)) - 1));
        }
        for (Function function : calls.bottomUp()) {
            for (Block block : function.blocks()) {
                block.instructions().stream()
                        .filter(facts::isReachable)
                        .forEach(instruction -> survey(function, block, instruction));
            }
        }
        wideUses.stream()
                .filter(use -> machine.wordBytes() == 1)
                .sorted(Comparator.comparingDouble(use -> -use.runs()))
                .limit(MOST_SEARCHES)
                .forEach(use -> {
                    Causes.Cause cause = causes.ofWidth(List.of(new Causes.Flow(
                            use.instruction().place(),
                            use.instruction().operand(use.position()),
                            facts.at(use.instruction(), use.position()),
                            null)));
                    if (cause != null) {
                        totals.merge(new Item(cause.place(), Cost.WIDE), use.runs() * Cost.WIDE.weight, Double::sum);
                    }
                });
    }

    private void survey(Function function, Block block, Instruction instruction) {
        Cost cost = costOf(instruction);
        Op op = instruction.op();
        if (cost != null) {
            Lines.forUsersLines(
                    calls,
                    new CallGraph.Call(function, block, instruction),
                    at -> totals.merge(
                            new Item(at.instruction().place(), cost),
                            runs.getOrDefault(at.block(), 0.0) * cost.weight,
                            Double::sum));
        }
        // Of other operations, often only the low bytes are computed.
        boolean needsAllBytes = op.isComparison() || op == Op.DIV || op == Op.MOD || op == Op.GET || op == Op.SET;
        for (int i = 0; needsAllBytes && i < instruction.operands().size(); i++) {
            if (instruction.operand(i) instanceof Value && Causes.isWide(facts.at(instruction, i))) {
                wideUses.add(new Use(instruction, i, runs.getOrDefault(block, 0.0)));
            }
        }
    }

    private @Nullable Cost costOf(Instruction instruction) {
        Storage.Objects made = objects.get(facts.siteOf(instruction));
        Op op = instruction.op();
        if (made != null && made.where().isHeap()) {
            return made.site().kind() == Kind.STRING ? Cost.STRING : Cost.OBJECT;
        }
        if (op == Op.PUSH) {
            return has(instruction, member -> member.role() == Storage.Role.GROWING_ITEMS) ? Cost.STACK : null;
        }
        if ((op != Op.GET && op != Op.SET) || instruction.operand(1) instanceof Constant.Text) {
            return null;
        }
        Kind key = facts.at(instruction, 1).has(Kind.STRING) ? Kind.STRING : Kind.INTEGER;
        if (has(
                instruction,
                member -> member.role() == Storage.Role.KEYS && member.fact().has(key))) {
            return key == Kind.STRING ? Cost.STRING_KEYS : Cost.INTEGER_KEYS;
        }
        return KeyPosition.of(instruction) == KeyPosition.NEXT
                        && has(instruction, member -> member.role() == Storage.Role.GROWING_ITEMS)
                ? Cost.LIST
                : null;
    }

    /** The objects that one instruction looks inside are laid out alike, so the first of each kind tells. */
    private boolean has(Instruction access, Predicate<Storage.Member> test) {
        return Stream.of(Kind.TABLE, Kind.STACK)
                .flatMap(kind -> facts.at(access, 0).sitesOf(kind).stream().limit(1))
                .map(objects::get)
                .anyMatch(found -> found != null && found.members().stream().anyMatch(test));
    }

    Table describe() {
        Table table = new Table("Likely to cost most");
        totals.entrySet().stream()
                .filter(total -> total.getValue() > 0)
                .sorted(Map.Entry.<Item, Double>comparingByValue().reversed())
                .limit(SHOWN)
                .map(Map.Entry::getKey)
                .forEach(item -> {
                    table.addRow(Finding.text(item.place()), item.cost().what);
                    table.addRow("", "  " + item.cost().edit);
                });
        return table;
    }
}
