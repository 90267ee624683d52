package ual.ir.represent;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Type;
import ual.ir.Value;

/**
 * The compiler's side of the raw packages {@code heap} and {@code arena}: calls to them, and the tables that they read.
 * The collector cannot be linked until those are complete, so calls go to stand-ins until {@link #finish}.
 */
final class Heap {
    /** Leaves sums of a size and an address within 16 bits. */
    static final int LARGEST_OBJECT = 0xE000;

    /** Enough for an object's header, and for the runtime's roots. */
    private static final int OVERHEAD_BYTES = 16;

    /** The most that the runtime keeps below a caller's: a table's vector of values, while that of its keys grows. */
    private static final int RUNTIME_ROOTS = 2;

    /** A shape of one byte gives its highest bit to the collector, and its lowest says whether it holds references. */
    private static final int MOST_SHORT_SHAPES = 64;

    private record Roots(Constant.Address first, int count) {}

    private final Output output;
    private final Placement placement;
    private final Map<HeapShape, Integer> shapes = new LinkedHashMap<>();
    private final List<Roots> staticRoots = new ArrayList<>();
    private final Map<String, Function> standIns = new LinkedHashMap<>();
    private final Map<Data.Section, Constant.Address> bounds = new LinkedHashMap<>();
    private int leastBytes;
    private boolean hasVectors;

    Heap(Output output, Placement placement) {
        this.output = output;
        this.placement = placement;
        leastBytes = placement.leastHeap() + OVERHEAD_BYTES;
        if (placement.hasHeap() && !placement.collects()) {
            defineBounds();
        }
    }

    Constant.Address start() {
        return bound(Data.Section.HEAP, "heap", leastBytes);
    }

    Constant.Address end() {
        return bound(Data.Section.HEAP_END, "heap.end", 0);
    }

    private Constant.Address bound(Data.Section section, String name, int size) {
        return bounds.computeIfAbsent(
                section,
                s -> output.addData(name, s, size, output.machine.wordBytes()).address());
    }

    private void defineBounds() {
        output.library.define("HEAP", start());
        output.library.define("HEAP_END", end());
    }

    int largestObject() {
        return Math.min(output.machine.ramBytes(), LARGEST_OBJECT);
    }

    void addRoots(Constant.Address first, int count) {
        staticRoots.add(new Roots(first, count));
    }

    Operand allocate(Emitter out, Operand bytes, HeapShape shape) {
        return placement.collects()
                ? call(out, "heap.Allocate", 1, bytes, numberOf(shape)).get(0)
                : out.call("arena.Allocate", bytes).get(0);
    }

    /** Calls a raw function that may make a vector longer. Its first result is the vector as it is afterwards. */
    List<Value> grow(Emitter out, String function, int results, Operand... arguments) {
        hasVectors = true;
        return call(out, function, results, arguments);
    }

    Operand join(Emitter out, String function, Operand left, Operand right, Operand isOwned, HeapShape shape) {
        return call(out, function, 1, left, right, isOwned, numberOf(shape)).get(0);
    }

    Constant numberOf(HeapShape shape) {
        boolean holdsReferences = shape.fixedReferences() + shape.elementReferences() > 0;
        return Constant.of(2 * shapes.computeIfAbsent(shape, s -> shapes.size()) + (holdsReferences ? 1 : 0));
    }

    private List<Value> call(Emitter out, String function, int results, Operand... arguments) {
        List<Value> values = out.builder.call(standIn(function, results), List.of(arguments));
        out.traced(values.get(0));
        return values;
    }

    private Function standIn(String name, int results) {
        return standIns.computeIfAbsent(name, n -> {
            Function function = output.program.addFunction("unlinked");
            new Emitter(output, function, function.entry()).builder.emit(Op.UNREACHABLE);
            for (int i = 0; i < results; i++) {
                function.resultTypes().add(Type.I32);
            }
            return function;
        });
    }

    /** Makes the roots explicit in these functions, and links the collector, if anything allocates with it. */
    void finish(List<Function> functions) {
        if (standIns.isEmpty()) {
            return;
        }
        Function descend = standIn("heap.Descend", 0);
        ShadowStack roots = new ShadowStack(output, standIns.values(), descend);
        leastBytes += roots.reserve();
        defineBounds();
        roots.install(end());
        output.library.define(
                "ROOT_RESERVE", Constant.of(roots.reserve() + (RUNTIME_ROOTS * output.machine.pointerBytes())));
        output.library.define("LARGEST_OBJECT", Constant.of(largestObject()));
        define("STRESS", output.options.isStressed());
        define("HAS_VECTORS", hasVectors);
        define("HAS_HANDLERS", !output.program.handlers().isEmpty());

        defineShapes();
        defineStaticRoots();
        Map<Function, String> names = new LinkedHashMap<>();
        standIns.forEach((name, standIn) -> names.put(standIn, name));
        for (Function function : functions) {
            for (Instruction instruction : function.instructions()) {
                String name = names.get(instruction.callee());
                if (name != null) {
                    instruction.setAttribute(output.library.link(name));
                }
            }
        }
        for (String name : hasVectors ? List.of("heap.Reclaim", "heap.Grow") : List.of("heap.Reclaim")) {
            output.library.link(name).markRare();
        }
        output.program.functions().removeIf(names::containsKey);
        Block entry = output.program.entry().entry();
        List<Instruction> rest = entry.takeInstructions();
        new Emitter(output, output.program.entry(), entry).call("heap.Start");
        entry.instructions().addAll(rest);
    }

    private void define(String symbol, boolean flag) {
        output.library.define(symbol, Constant.of(flag ? 1 : 0));
    }

    private void defineShapes() {
        int pointer = output.machine.pointerBytes();
        boolean isShort = output.machine.wordBytes() == 1 && shapes.size() <= MOST_SHORT_SHAPES;
        int entryBytes = shapes.keySet().stream().anyMatch(shape -> shape.fixedBytes() > 0xFF) ? 2 : 1;
        output.library.define("SHAPE_BYTES", Constant.of(isShort ? 1 : 2));
        output.library.define("SHAPE_ENTRY_BYTES", Constant.of(entryBytes));
        defineShapeColumn("FIXED_BYTES", entryBytes, HeapShape::fixedBytes);
        defineShapeColumn("FIXED_REFERENCES", entryBytes, shape -> shape.fixedReferences() * pointer);
        defineShapeColumn("STRIDES", 1, HeapShape::stride);
        defineShapeColumn("ELEMENT_REFERENCES", 1, shape -> shape.elementReferences() * pointer);
    }

    /** Each part is a number of bytes. The collector leaves out the code for a part that is 0 in every shape. */
    private void defineShapeColumn(String symbol, int bytes, ToIntFunction<HeapShape> part) {
        int alignment = Math.min(bytes, output.machine.wordBytes());
        Constant.Address table = output.addData("heap.shapes", Data.Section.ROM, shapes.size() * bytes, alignment)
                .address();
        shapes.forEach((shape, number) ->
                output.preset(table.plus(number * bytes), bytes, Constant.of(part.applyAsInt(shape)), 0));
        output.library.define("SHAPE_" + symbol, table);
        define("HAS_" + symbol, shapes.keySet().stream().anyMatch(shape -> part.applyAsInt(shape) > 0));
    }

    /** Each row is the start and the end of a run of references. */
    private void defineStaticRoots() {
        int pointer = output.machine.pointerBytes();
        Constant.Address table = output.addData(
                        "heap.roots", Data.Section.ROM, staticRoots.size() * 2 * pointer, output.machine.wordBytes())
                .address();
        for (int row = 0; row < staticRoots.size(); row++) {
            Roots roots = staticRoots.get(row);
            Constant.Address at = table.plus(row * 2 * pointer);
            output.preset(at, pointer, roots.first(), 0);
            output.preset(at.plus(pointer), pointer, roots.first().plus(roots.count() * pointer), 0);
        }
        output.library.define("STATIC_ROOTS", table);
        output.library.define("STATIC_ROOT_ROWS", Constant.of(staticRoots.size()));
    }
}
