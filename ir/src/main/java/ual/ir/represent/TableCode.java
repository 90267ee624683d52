package ual.ir.represent;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import ual.ir.Access;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.KeyPosition;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Value;
import ual.ir.infer.Site;

/**
 * The operations on one family of tables. A key leads to a field, to an element, to a {@link Row} or to {@link Entries}, as the
 * {@link Members} says. The elements are those of the dense integer keys and then those of the names, so in key order.
 */
final class TableCode {
    static final Kinds KEYS = Kinds.of(Kind.INTEGER, Kind.STRING);

    /** Among more names, a search is quicker than comparing addresses in turn. */
    private static final int MOST_COMPARED = 32;

    private final ObjectLayouts layouts;
    private final ObjectLayout layout;
    private final Members members;
    private final Map<String, Entries> vectors = new HashMap<>();
    private final Constant names;
    private final Helpers helpers;
    private final @Nullable Row row;

    TableCode(ObjectLayouts layouts, ObjectLayout layout) {
        this.layouts = layouts;
        this.layout = layout;
        helpers = new Helpers(layout.family.name);
        this.members = layout.members;
        members.vectors().forEach((name, contents) -> {
            if (name.equals(Members.BY_INTEGER)) {
                vectors.put(
                        name,
                        contents.values().mayBeNil()
                                ? new WindowEntries(
                                        layouts,
                                        layout.family.nameOf(name),
                                        contents,
                                        layouts.placement.isOneOfFew(layout.family))
                                : new NumberedEntries(layouts, layout.family.nameOf(name), contents));
            } else if (name.equals(Members.BY_STRING)) {
                vectors.put(name, new NamedEntries(layouts, layout.family.nameOf(name), contents));
            }
        });
        row = members.denseCount() > 0 || members.vectors().containsKey(Members.ROW) ? new Row(layouts, layout) : null;
        names = members.names().isEmpty() ? Constant.ZERO : listNames();
    }

    private Constant listNames() {
        Output output = layouts.output;
        int pointer = output.machine.pointerBytes();
        Constant.Address list = output.addData(
                        layout.family.nameOf("names"),
                        Data.Section.ROM,
                        members.names().size() * pointer,
                        output.machine.wordBytes())
                .address();
        for (int i = 0; i < members.names().size(); i++) {
            output.preset(
                    list.plus(i * pointer),
                    pointer,
                    layouts.literals.of(members.names().get(i)),
                    0);
        }
        return list;
    }

    /** The values are by their constant keys, in the constructor's order. */
    Operand create(Emitter out, Birth birth, Map<String, Parts> values) {
        Map<String, Parts> byField = new HashMap<>(Map.of(
                Members.KNOWN_LENGTH,
                Parts.ofInteger(Constant.ZERO),
                Members.CAPACITY,
                Parts.ofInteger(Constant.ZERO)));
        values.forEach((name, value) -> byField.put(members.slots().getOrDefault(name, ""), value));
        Constant count = Constant.of(members.length().max());
        Operand table = layout.create(out, birth, count, object -> {
            layout.fields.forEach((name, field) -> field.store(out, object, byField.getOrDefault(name, Parts.NIL)));
            boolean hasGaps = (members.denseCount() > 0 && (!members.isPacked() || layout.elements.isTraced()))
                    || !values.keySet().containsAll(members.names());
            if (hasGaps && !layouts.placement.isPreset(birth.site())) {
                layout.elements.fill(out, object, count, Parts.NIL);
            }
            values.forEach((name, value) -> {
                if (elementOf(name) >= 0) {
                    layout.elements.store(out, object, Constant.of(elementOf(name)), value);
                }
            });
        });
        values.forEach((name, value) -> {
            if (!members.slots().containsKey(name) && elementOf(name) < 0) {
                setNamed(out, table, name, value);
            }
        });
        return table;
    }

    /** Negative if the name has none. */
    private int elementOf(String name) {
        int rank = Collections.binarySearch(members.names(), name);
        return rank < 0 ? -1 : members.denseCount() + rank;
    }

    Parts get(Emitter out, Operand table, Argument key, boolean isFound, Packing packing) {
        if (key.source() instanceof Constant.Text name) {
            Slot field = fieldFor(name.bytes());
            if (field != null) {
                return field.load(out, table);
            }
            return elementOf(name.bytes()) >= 0
                    ? layout.elements.load(out, table, Constant.of(elementOf(name.bytes())))
                    : getEntry(out, table, Members.BY_STRING, key.reference());
        }
        return out.byKind(
                key.parts(),
                KEYS,
                packing,
                kind -> kind == Kind.STRING
                        ? getByString(out, table, key, packing)
                        : row != null
                                ? row.get(out, table, key, isFound, packing)
                                : getEntry(out, table, Members.BY_INTEGER, key.integer()));
    }

    private Parts getByString(Emitter out, Operand table, Argument key, Packing packing) {
        List<Operand> search = lookUpName(out, key);
        return out.choose(
                search.get(1),
                packing,
                () -> layout.elements
                        .load(out, table, out.op(Op.ADD, search.get(0), members.denseCount()))
                        .only(packing.kinds()),
                () -> getEntry(out, table, Members.BY_STRING, key.reference()).only(packing.kinds()));
    }

    /** The key's rank among the names, and whether it is there. A literal is told by its address. */
    private List<Operand> lookUpName(Emitter caller, Argument key) {
        List<String> all = members.names();
        if (all.isEmpty()
                || all.size() > MOST_COMPARED
                || !key.fact().sitesOf(Kind.STRING).stream().allMatch(Site::isLiteral)) {
            return findName(caller, key.reference());
        }
        Operand rank = helpers.call(
                        caller,
                        "rank",
                        List.of(key.reference()),
                        (out, parameters) -> List.of(rankFrom(out, parameters.get(0), 0)))
                .get(0);
        return List.of(rank, caller.op(Op.ULT, rank, all.size()));
    }

    private Operand rankFrom(Emitter out, Operand key, int rank) {
        return rank == members.names().size()
                ? Constant.of(rank)
                : out.choose(
                        out.op(Op.EQ, key, layouts.literals.of(members.names().get(rank))),
                        () -> Constant.of(rank),
                        () -> rankFrom(out, key, rank + 1));
    }

    /** The rank at which the key is or belongs among the names, and whether it is there. */
    private List<Operand> findName(Emitter out, Operand key) {
        int count = members.names().size();
        return count == 0
                ? List.of(Constant.ZERO, Constant.ZERO)
                : List.copyOf(out.call("entries.FindName", names, Constant.of(count), key));
    }

    private Parts getEntry(Emitter out, Operand table, String which, Operand key) {
        Entries vector = vectors.get(which);
        return vector == null ? Parts.NIL : vector.get(out, column(which).load(out, table), key);
    }

    private Column column(String which) {
        return Objects.requireNonNull(layout.vectors.get(which));
    }

    void set(Emitter out, Operand table, Argument key, @Nullable KeyPosition position, Parts value) {
        if (key.source() instanceof Constant.Text name) {
            setNamed(out, table, name.bytes(), value);
            return;
        }
        out.forKind(key.parts(), KEYS, kind -> {
            if (kind == Kind.INTEGER) {
                if (row == null) {
                    setEntry(out, table, Members.BY_INTEGER, key.integer(), value);
                } else {
                    row.set(out, table, key, position, value);
                }
                return;
            }
            List<Operand> search = lookUpName(out, key);
            out.either(
                    search.get(1),
                    () -> layout.elements.store(out, table, out.op(Op.ADD, search.get(0), members.denseCount()), value),
                    () -> setEntry(out, table, Members.BY_STRING, key.reference(), value));
        });
    }

    private void setNamed(Emitter out, Operand table, String name, Parts value) {
        Family family = layout.family;
        Slot field = fieldFor(name);
        if (field != null) {
            field.store(out, table, value);
        } else if (elementOf(name) >= 0) {
            layout.elements.store(out, table, Constant.of(elementOf(name)), value);
        } else if (family.hasComputedNames || family.isIterated || family.namesRead.contains(name)) {
            setEntry(out, table, Members.BY_STRING, layouts.literals.of(name), value);
        }
    }

    /** Without a vector, only nil is ever stored here. */
    private void setEntry(Emitter out, Operand table, String which, Operand key, Parts value) {
        Entries vector = vectors.get(which);
        if (vector != null) {
            column(which).store(out, table, vector.set(out, column(which).load(out, table), key, value));
        }
    }

    /** The number of consecutive keys from 1. */
    Operand length(Emitter out, Operand table) {
        if (vectors.get(Members.BY_INTEGER) instanceof NumberedEntries vector) {
            return vector.length(out, column(Members.BY_INTEGER).load(out, table));
        }
        return row == null ? Constant.ZERO : row.length(out, table);
    }

    /** The key is nil, or one that the table has or had. */
    Parts nextKey(Emitter out, Operand table, Parts key, Packing packing) {
        List<Operand> integer = out.builder.choose(
                key.is(out, Kind.STRING),
                () -> List.of(Constant.ZERO, Constant.ZERO),
                () -> nextInteger(out, table, key.only(Kinds.of(Kind.NIL, Kind.INTEGER))));
        boolean hasIntegers = vectors.containsKey(Members.BY_INTEGER) || row != null;
        return out.choose(
                hasIntegers ? integer.get(1) : Constant.ZERO,
                packing,
                () -> Parts.ofInteger(integer.get(0)),
                () -> new Parts(
                                Kinds.of(Kind.NIL, Kind.STRING),
                                null,
                                Constant.ZERO,
                                nextString(out, table, key.reference()))
                        .only(packing.kinds()));
    }

    /** The next integer key, and whether there is one. */
    private List<Operand> nextInteger(Emitter out, Operand table, Parts key) {
        Entries vector = vectors.get(Members.BY_INTEGER);
        if (vector != null) {
            Operand entries = column(Members.BY_INTEGER).load(out, table);
            return List.copyOf(vector.next(out, entries, key.integer(), key.is(out, Kind.NIL)));
        }
        return row == null ? List.of(Constant.ZERO, Constant.ZERO) : row.next(out, table, key);
    }

    private Operand findPresent(Emitter out, Operand table, Operand from, int end) {
        return out.findFirst(
                from,
                Constant.of(end),
                index -> layout.elements.load(out, table, index).is(out, Kinds.ALL.without(Kinds.NIL)));
    }

    /** The least string key above {@code previous}. For either, 0 is none. */
    private Operand nextString(Emitter out, Operand table, Operand previous) {
        Operand name = members.names().isEmpty() ? Constant.ZERO : nextName(out, table, previous);
        Entries vector = vectors.get(Members.BY_STRING);
        if (vector == null) {
            return name;
        }
        Operand entries = column(Members.BY_STRING).load(out, table);
        Value other =
                vector.next(out, entries, previous, out.op(Op.EQ, previous, 0)).get(0);
        return out.choose(
                name,
                () -> out.choose(
                        other,
                        () -> out.choose(
                                out.op(
                                        Op.LT,
                                        out.call("strings.Compare", other, name).get(0),
                                        0),
                                () -> other,
                                () -> name),
                        () -> name),
                () -> other);
    }

    private Operand nextName(Emitter out, Operand table, Operand previous) {
        Operand rank = out.choose(
                previous,
                () -> {
                    List<Operand> search = findName(out, previous);
                    return out.op(Op.ADD, search.get(0), search.get(1));
                },
                () -> Constant.ZERO);
        int end = members.length().max();
        Operand index = findPresent(out, table, out.op(Op.ADD, rank, members.denseCount()), end);
        Output output = layouts.output;
        int pointer = output.machine.pointerBytes();
        Access access = new Access(
                output.machine.pointerType(),
                -members.denseCount() * pointer,
                Access.Space.ROM,
                layout.family.nameOf("names"),
                output.addresses());
        return out.choose(
                out.op(Op.ULT, index, end),
                () -> out.load(access, names, out.op(Op.MUL, index, pointer)),
                () -> Constant.ZERO);
    }

    private @Nullable Slot fieldFor(String key) {
        return layout.fields.get(members.slots().getOrDefault(key, ""));
    }
}
