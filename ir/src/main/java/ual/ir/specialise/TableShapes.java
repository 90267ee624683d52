package ual.ir.specialise;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/**
 * Turns tables into what the later passes know more about.
 *
 * <p>A <i>tuple</i>, such as {@code {1000, "M"}}, is only ever used with constant keys. Its integer keys become names, so
 * that it is a record with a kind and a width for each field.
 *
 * <p>A <i>list</i> gets consecutive keys from its constructor or from one counted loop, before anything reads it, and never
 * gains or loses one. It becomes an array, which holds no nil, has a known length, and stays in flash if it is constant.
 */
public final class TableShapes {
    /** A longer list is left to grow, as the loop that would fill it may never finish. */
    private static final int RAM_FOR_EACH_ELEMENT = 4;

    /** How a site's tables get their keys: by the stores of a constructor or, without any, by a loop. */
    private record Origin(Range keys, List<Instruction> constructor) {}

    private final Program program;
    private final Facts facts;
    private final Machine machine;
    private final Map<Instruction, List<Instruction>> constructors = new HashMap<>();
    private @Nullable FillLoops loops;

    /** The instructions that go, the stores that become the making of an array, and the first key at each other use. */
    private final Set<Instruction> dropped = new HashSet<>();

    private final Map<Instruction, Instruction> replaced = new HashMap<>();
    private final Map<Instruction, Integer> firstKeys = new HashMap<>();

    private TableShapes(Program program, Facts facts, Machine machine) {
        this.program = program;
        this.facts = facts;
        this.machine = machine;
    }

    /** Takes the facts that have just been propagated, and says whether anything changed. */
    public static boolean run(Program program, Facts facts, Machine machine) {
        TableShapes pass = new TableShapes(program, facts, machine);
        List<Runnable> changes = new ArrayList<>();
        Set<TableGroup> groups = TableGroup.all(program, facts);
        groups.removeIf(group -> group.isMixed || group.uses.stream().noneMatch(pass::hasIntegerKey));
        if (groups.isEmpty()) {
            return false;
        }
        program.functions().forEach(function -> function.blocks().forEach(pass::findConstructors));
        for (TableGroup group : groups) {
            if (isTuple(group)) {
                changes.add(() -> group.uses.forEach(TableShapes::nameKey));
            } else if (!group.isToldFromArrays) {
                Map<Site, Origin> origins = pass.origins(group);
                if (origins.size() == group.sites.size() && pass.keepsItsKeys(group, origins)) {
                    changes.add(() -> pass.makeArrays(group, origins));
                }
            }
        }
        changes.forEach(Runnable::run);
        if (!pass.firstKeys.isEmpty()) {
            program.functions().forEach(pass::rewrite);
        }
        return !changes.isEmpty();
    }

    private boolean hasIntegerKey(Instruction use) {
        return use.op() == Op.SET && facts.at(use, 1).has(Kind.INTEGER);
    }

    private static boolean isTuple(TableGroup group) {
        for (Instruction use : group.uses) {
            Operand key = use.op() == Op.GET || use.op() == Op.SET ? use.operand(1) : Constant.NIL;
            boolean isNameFree = key instanceof Constant.Int known
                    && group.sites.stream().noneMatch(site -> site.field(nameOf(known)) != null);
            if (!isNameFree && !(key instanceof Constant.Text)) {
                return false;
            }
        }
        return true;
    }

    private static String nameOf(Constant.Int key) {
        return "[" + key.value() + "]";
    }

    private static void nameKey(Instruction use) {
        if (use.operand(1) instanceof Constant.Int key) {
            use.operands().set(1, new Constant.Text(nameOf(key)));
        }
    }

    /** Finds, for each new table, the stores under consecutive constant keys that come before all its other uses. */
    private void findConstructors(Block block) {
        Map<Operand, List<Instruction>> open = new HashMap<>();
        for (Instruction instruction : block.instructions()) {
            List<Instruction> stores = instruction.op() == Op.SET ? open.get(instruction.operand(0)) : null;
            if (stores != null && continues(stores, instruction)) {
                stores.add(instruction);
                open.remove(instruction.operand(2));
            } else if (!open.isEmpty()) {
                instruction.operands().forEach(open::remove);
            }
            if (instruction.op() == Op.NEW_TABLE) {
                open.put(instruction.result(), constructors.computeIfAbsent(instruction, made -> new ArrayList<>()));
            }
        }
    }

    private static boolean continues(List<Instruction> stores, Instruction store) {
        return store.operand(1) instanceof Constant.Int key
                && !store.operand(2).equals(store.operand(0))
                && (stores.isEmpty()
                        ? key.value() == 0 || key.value() == 1
                        : key.value() == keyOf(stores.get(0)) + stores.size());
    }

    private static int keyOf(Instruction store) {
        return ((Constant.Int) store.operand(1)).value();
    }

    /** Those of the sites that have one. */
    private Map<Site, Origin> origins(TableGroup group) {
        Map<Site, Origin> origins = new HashMap<>();
        for (Site site : group.sites) {
            Instruction allocation = Objects.requireNonNull(site.allocation());
            List<Instruction> stores = constructors.get(allocation);
            if (stores == null || !allocation.operands().isEmpty()) {
                break;
            }
            if (!stores.isEmpty()) {
                int first = keyOf(stores.get(0));
                origins.put(site, new Origin(new Range(first, first + stores.size() - 1), stores));
                continue;
            }
            loops = loops == null ? new FillLoops(program, facts) : loops;
            Range keys = loops.keysGivenTo(site);
            if (keys.isEmpty() || keys.max() > machine.ramBytes() / RAM_FOR_EACH_ELEMENT) {
                break;
            }
            origins.put(site, new Origin(keys, stores));
        }
        return origins;
    }

    private boolean keepsItsKeys(TableGroup group, Map<Site, Origin> origins) {
        int first =
                Objects.requireNonNull(origins.get(group.sites.get(0))).keys().min();
        for (Instruction use : group.uses) {
            for (Site site : facts.at(use, 0).sites()) {
                Range keys = Objects.requireNonNull(origins.get(site)).keys();
                if (keys.min() != first || !suitsList(use, keys)) {
                    return false;
                }
            }
        }
        return true;
    }

    private boolean suitsList(Instruction use, Range keys) {
        Fact key = use.op() == Op.LENGTH ? Fact.NONE : facts.at(use, 1);
        return switch (use.op()) {
            case GET -> key.sites().isEmpty();
            case SET ->
                key.sites().isEmpty()
                        && keys.contains(key.range())
                        && !facts.at(use, 2).mayBeNil();
            default -> keys.min() <= 1;
        };
    }

    private void makeArrays(TableGroup group, Map<Site, Origin> origins) {
        for (Site site : group.sites) {
            Origin origin = Objects.requireNonNull(origins.get(site));
            Instruction allocation = Objects.requireNonNull(site.allocation());
            List<Instruction> stores = origin.constructor();
            if (stores.isEmpty()) {
                allocation.become(
                        Op.BLANK_ARRAY,
                        Constant.of(origin.keys().max() - origin.keys().min() + 1));
            } else {
                allocation.become(
                        Op.ARRAY_OF,
                        stores.stream().map(store -> store.operand(2)).toArray(Operand[]::new));
                dropped.add(allocation);
                dropped.addAll(stores);
                replaced.put(stores.get(stores.size() - 1), allocation);
            }
            group.uses.forEach(use -> firstKeys.put(use, origin.keys().min()));
        }
    }

    private void rewrite(Function function) {
        for (Block block : List.copyOf(function.blocks())) {
            Builder builder = new Builder(function, block);
            for (Instruction instruction : block.takeInstructions()) {
                Integer first = firstKeys.get(instruction);
                builder.setPlace(instruction.place());
                if (replaced.containsKey(instruction)) {
                    builder.append(replaced.get(instruction));
                } else if (!dropped.contains(instruction)) {
                    if (first != null) {
                        useArray(builder, instruction, Constant.of(first));
                    }
                    builder.append(instruction);
                }
            }
        }
    }

    /** Writes what must come before the use, and changes it. */
    private static void useArray(Builder builder, Instruction use, Constant first) {
        Operand array = use.operand(0);
        if (use.op() == Op.GET || use.op() == Op.SET) {
            Operand location = use.operand(use.operands().size() - 1);
            if (!location.equals(Constant.ZERO)) {
                builder.emit(Op.EXPECT, Kinds.of(Kind.ARRAY), array, location);
                builder.emit(Op.EXPECT, Kinds.INTEGER, use.operand(1), location);
            }
            Operand index = builder.integer(Op.SUB, builder.integer(Op.COPY, use.operand(1)), first);
            if (use.op() == Op.SET) {
                use.become(Op.SET, array, index, use.operand(2), Constant.ZERO);
            } else {
                use.become(
                        Op.COPY,
                        ifInside(builder, array, index, () -> builder.dynamic(Op.GET, array, index, Constant.ZERO)));
            }
        } else if (use.op() == Op.LENGTH) {
            use.become(Op.ADD, builder.integer(Op.LENGTH, array), builder.integer(Op.SUB, first, Constant.ONE));
        } else {
            Operand previous = use.operand(1);
            Operand key = builder.choose(
                            builder.value(Type.I32, Op.IS, Kinds.NIL, previous),
                            () -> List.of(first),
                            () -> List.of(builder.integer(Op.ADD, builder.integer(Op.COPY, previous), Constant.ONE)))
                    .get(0);
            use.become(Op.COPY, ifInside(builder, array, builder.integer(Op.SUB, key, first), () -> key));
        }
    }

    private static Operand ifInside(Builder builder, Operand array, Operand index, Supplier<Operand> value) {
        Operand isInside = builder.integer(Op.ULT, index, builder.integer(Op.LENGTH, array));
        return builder.choose(isInside, () -> List.of(value.get()), () -> List.of(Constant.NIL))
                .get(0);
    }
}
