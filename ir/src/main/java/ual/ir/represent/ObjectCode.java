package ual.ir.represent;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.ir.Constant;
import ual.ir.Fault;
import ual.ir.KeyPosition;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.infer.Site;

/** Makes objects, and looks inside those whose kind may not be known. Arrays and closures need no more than this. */
final class ObjectCode {
    private static final Kinds READABLE = Kinds.of(Kind.ARRAY, Kind.TABLE, Kind.STRING);
    private static final Kinds WRITABLE = Kinds.of(Kind.ARRAY, Kind.TABLE);

    final StringCode strings;
    private final ObjectLayouts layouts;
    private final Map<ObjectLayout, TableCode> tables = new HashMap<>();
    private final Map<ObjectLayout, StackCode> stacks = new HashMap<>();

    ObjectCode(ObjectLayouts layouts) {
        this.layouts = layouts;
        strings = new StringCode(layouts);
        List<StackCode> facing = layouts.placement.inFreeRam().stream()
                .map(family -> stack(family.sites.get(0)))
                .toList();
        if (facing.size() == 2) {
            facing.get(0).face(facing.get(1));
            facing.get(1).face(facing.get(0));
        }
    }

    /** What says which of its pool the site's next object is, if anything. */
    Rows.@Nullable Index rowOf(Site site) {
        return layouts.rows.indexOf(site);
    }

    StackCode stack(Site site) {
        return stacks.computeIfAbsent(layouts.of(site), layout -> new StackCode(layouts, layout));
    }

    StackCode stack(Argument stack) {
        return stack(stack.fact().sitesOf(Kind.STACK).get(0));
    }

    TableCode table(Argument table) {
        return table(layouts.of(table.fact(), Kind.TABLE));
    }

    private TableCode table(ObjectLayout layout) {
        return tables.computeIfAbsent(layout, l -> new TableCode(layouts, l));
    }

    /** For any operation that allocates. */
    Operand create(Emitter out, Op op, Birth birth, List<Argument> arguments) {
        if (op == Op.CHARACTER) {
            return layouts.literals.character(out, arguments.get(0).integer());
        }
        Site site = birth.site();
        ObjectLayout layout = layouts.of(site);
        return switch (op) {
            case JOIN ->
                strings.join(
                        out,
                        birth,
                        arguments.get(0),
                        arguments.get(1),
                        arguments.get(2).mayBe(Kind.STRING)
                                ? out.op(
                                        Op.EQ,
                                        arguments.get(2).reference(),
                                        arguments.get(0).reference())
                                : arguments.get(2).integer());
            case NEW_TABLE -> {
                Map<String, Parts> values = new LinkedHashMap<>();
                for (int i = 0; i < arguments.size(); i += 2) {
                    values.put(
                            ((Constant.Text) arguments.get(i).source()).bytes(),
                            arguments.get(i + 1).parts());
                }
                yield table(layout).create(out, birth, values);
            }
            case NEW_STACK -> stack(site).create(out, birth, arguments.get(0).integer());
            case NEW_FUNCTION ->
                layout.create(out, birth, Constant.ZERO, closure -> {
                    for (int i = 1; i < arguments.size(); i++) {
                        layout.field(Members.captureOf(i - 1))
                                .store(out, closure, arguments.get(i).parts());
                    }
                });
            case ARRAY_OF ->
                layout.create(out, birth, Constant.of(arguments.size()), array -> {
                    for (int i = 0; i < arguments.size(); i++) {
                        layout.elements.store(
                                out, array, Constant.of(i), arguments.get(i).parts());
                    }
                });
            default -> {
                Operand length = arguments.get(0).integer();
                yield layout.create(out, birth, length, object -> {
                    if (op == Op.NEW_ARRAY) {
                        layout.elements.fill(
                                out, object, length, arguments.get(1).parts());
                    } else {
                        layout.elements.releaseAll(out, object, length);
                    }
                });
            }
        };
    }

    Operand length(Emitter out, Argument container) {
        Kinds measurable = READABLE.union(Kinds.of(Kind.STACK));
        return out.byKind(
                        container.parts(),
                        measurable,
                        Packing.INTEGER,
                        kind -> Parts.ofInteger(length(out, container, kind)))
                .integer();
    }

    private Operand length(Emitter out, Argument container, Kind kind) {
        return switch (kind) {
            case STRING -> strings.length(out, container);
            case TABLE -> table(container).length(out, container.reference());
            case STACK -> stack(container).depth(out, container.reference());
            default -> {
                Range lengths = StringCode.lengths(container.fact().sitesOf(kind));
                yield lengths.isConstant()
                        ? Constant.of(lengths.min())
                        : layouts.of(container.fact(), kind).length(out, container.reference());
            }
        };
    }

    Parts get(Emitter out, Argument container, Argument key, boolean isFound, Operand location, Packing packing) {
        expect(out, container, READABLE, location);
        return out.byKind(container.parts(), READABLE, packing, kind -> {
            if (!checkKey(out, container, kind, key, location)) {
                return Parts.NIL;
            }
            Parts value =
                    switch (kind) {
                        case TABLE -> table(container).get(out, container.reference(), key, isFound, packing);
                        case STRING -> Parts.ofInteger(strings.byteAt(out, container, key.integer()));
                        default ->
                            layouts.of(container.fact(), kind).elements.load(out, container.reference(), key.integer());
                    };
            return value.only(packing.kinds());
        });
    }

    void set(
            Emitter out,
            Argument container,
            Argument key,
            @Nullable KeyPosition position,
            Parts value,
            Operand location) {
        expect(out, container, WRITABLE, location);
        out.forKind(container.parts(), WRITABLE, kind -> {
            if (!checkKey(out, container, kind, key, location)) {
                return;
            }
            if (kind == Kind.TABLE) {
                table(container).set(out, container.reference(), key, position, value);
            } else {
                layouts.of(container.fact(), kind).elements.store(out, container.reference(), key.integer(), value);
            }
        });
    }

    /** Says whether any key can get past. */
    private boolean checkKey(Emitter out, Argument container, Kind kind, Argument key, Operand location) {
        Kinds allowed = kind == Kind.TABLE ? TableCode.KEYS : Kinds.INTEGER;
        expect(out, key, allowed, location);
        boolean mayPass = key.parts().kinds().overlaps(allowed);
        if (mayPass && kind != Kind.TABLE) {
            Range lengths = StringCode.lengths(container.fact().sitesOf(kind));
            Range index = key.fact().range();
            mayPass = !index.intersect(Range.between(0, lengths.max() - 1L)).isEmpty();
            if (!cannotFault(location) && !Range.between(0, lengths.min() - 1L).contains(index)) {
                Operand isInside =
                        mayPass ? out.op(Op.ULT, key.integer(), length(out, container, kind)) : Constant.ZERO;
                out.check(isInside, Fault.INDEX_OUT_OF_RANGE, location);
            }
        }
        if (!mayPass) {
            out.builder.emit(Op.UNREACHABLE);
        }
        return mayPass;
    }

    private static void expect(Emitter out, Argument value, Kinds kinds, Operand location) {
        if (!cannotFault(location)) {
            out.check(value.parts().is(out, kinds), Fault.WRONG_TYPE, location);
        }
    }

    private static boolean cannotFault(Operand location) {
        return location.equals(Constant.ZERO);
    }

    /** A small reference is the code plus 1, and a function that has an address starts with its code. */
    Operand code(Emitter out, Argument function) {
        List<Site> sites = function.fact().sitesOf(Kind.FUNCTION);
        long small = sites.stream()
                .filter(site -> layouts.placement.mode(layouts.of(site).family) == Placement.Mode.SINGLE)
                .count();
        Operand reference = function.reference();
        Operand isSmall = small == 0 || small == sites.size()
                ? Constant.of(small == 0 ? 0 : 1)
                : out.op(Op.ULE, reference, Placement.lastSmallReference(layouts.output.machine));
        return out.choose(isSmall, () -> out.op(Op.SUB, reference, 1), () -> layouts.code.load(out, reference));
    }

    Parts capture(Emitter out, Argument function, int code, int index) {
        for (Site site : function.fact().sitesOf(Kind.FUNCTION)) {
            if (site.code() == code) {
                return layouts.of(site).field(Members.captureOf(index)).load(out, function.reference());
            }
        }
        return Parts.NIL;
    }
}
