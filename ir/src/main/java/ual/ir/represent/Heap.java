package ual.ir.represent;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Copier;
import ual.ir.Data;
import ual.ir.Function;
import ual.ir.Goal;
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

    /** The one that does not collect. */
    private static final String TRY = "heap.Try";

    static final String OPEN_WINDOW = "window.Open";
    private static final String ALLOCATE = "heap.Allocate";
    private static final String GROW_QUICKLY = "heap.GrowQuickly";

    private record Roots(Constant.Address first, int count) {}

    /** A raw function; unless there are no constants, a copy of it into which those are to be folded. */
    private record Copy(String function, List<?> constants) {}

    private final Output output;
    private final Placement placement;
    private final Map<HeapShape, Integer> shapes = new LinkedHashMap<>();
    private final List<Roots> staticRoots = new ArrayList<>();
    private final Map<Copy, Function> standIns = new LinkedHashMap<>();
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
        if (!placement.collects()) {
            return out.call("arena.Allocate", bytes).get(0);
        }
        Supplier<Operand> collecting =
                () -> call(out, ALLOCATE, 1, bytes, numberOf(shape)).get(0);
        if (!isForSpeed()) {
            return collecting.get();
        }
        List<Value> attempt = out.builder.call(
                standIn(new Copy(TRY, bytes instanceof Constant ? List.of(bytes, shape) : List.of()), 2),
                List.of(bytes, numberOf(shape)));
        return out.traced(out.choose(attempt.get(1), () -> attempt.get(0), collecting));
    }

    /** Gives a vector with at least one more place. Unless {@code isCleared}, those that hold no references may hold anything. */
    Operand lengthen(Emitter out, Operand vector, HeapShape shape, int least, boolean isCleared) {
        if (!isForSpeed()) {
            return grow(out, "heap.Grow", 1, vector, numberOf(shape), Constant.of(least))
                    .get(0);
        }
        hasVectors = true;
        List<Operand> constants = List.of(
                numberOf(shape),
                Constant.of(least),
                Constant.of(shape.fixedBytes()),
                Constant.of(shape.stride()),
                Constant.of(isCleared || shape.elementReferences() > 0 ? 1 : 0));
        List<Operand> arguments = new ArrayList<>(List.of(vector));
        arguments.addAll(constants);
        return out.traced(out.builder
                .call(standIn(new Copy(GROW_QUICKLY, constants), 1), arguments)
                .get(0));
    }

    /** Whether each allocation first tries a way that cannot collect, and so needs no roots. */
    private boolean isForSpeed() {
        return output.options.goal() == Goal.SPEED;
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
        List<Value> values = out.builder.call(standIn(new Copy(function, List.of()), results), List.of(arguments));
        out.traced(values.get(0));
        return values;
    }

    private Function standIn(Copy copy, int results) {
        return standIns.computeIfAbsent(copy, key -> unlinked(results));
    }

    private Function unlinked(int results) {
        Function function = output.program.addFunction("unlinked");
        new Emitter(output, function, function.entry()).builder.emit(Op.UNREACHABLE);
        for (int i = 0; i < results; i++) {
            function.resultTypes().add(Type.I32);
        }
        return function;
    }

    /** Makes the roots explicit in these functions, and links the collector, if anything allocates with it. */
    void finish(List<Function> functions) {
        if (standIns.isEmpty()) {
            return;
        }
        Function descend = standIn(new Copy("heap.Descend", List.of()), 0);
        ShadowStack roots = new ShadowStack(
                output, standInsOf(name -> !name.equals(TRY)), standInsOf(this::isSeldomCalled), descend);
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
        link(functions);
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

    private void link(List<Function> callers) {
        Map<Function, Function> linked = new HashMap<>();
        standIns.forEach((copy, standIn) -> {
            Function function = output.library.link(copy.function());
            function = copy.constants().isEmpty() ? function : Copier.duplicate(output.program, function);
            if (isSeldomCalled(copy.function())) {
                function.markRare();
            }
            linked.put(standIn, function);
        });
        for (Function caller : callers) {
            for (Instruction instruction : caller.instructions()) {
                Function callee = linked.get(instruction.callee());
                if (callee != null) {
                    instruction.setAttribute(callee);
                }
            }
        }
        output.library.link("heap.Reclaim").markRare();
        if (hasVectors) {
            output.library.link("heap.Grow").markRare();
        }
        output.program.functions().removeIf(linked::containsKey);
    }

    private boolean isSeldomCalled(String function) {
        return isForSpeed() && Set.of(ALLOCATE, GROW_QUICKLY, OPEN_WINDOW).contains(function);
    }

    private Set<Function> standInsOf(Predicate<String> names) {
        return standIns.entrySet().stream()
                .filter(entry -> names.test(entry.getKey().function()))
                .map(Map.Entry::getValue)
                .collect(Collectors.toSet());
    }
}
