package ual.backend.avr.select;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import ual.backend.avr.emit.Expansion;
import ual.backend.avr.emit.Template;
import ual.backend.avr.isa.Literal;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Registers;
import ual.backend.avr.isa.Verbatim;
import ual.backend.avr.select.Pointers.Mode;
import ual.codegen.assembly.Expression;
import ual.codegen.machine.MachineOperand;
import ual.codegen.machine.Source;
import ual.codegen.machine.Virtual;
import ual.ir.Access;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;

/**
 * Chooses how each load and store reaches memory. Accesses of a block that differ only in their offsets share a pointer.
 *
 * <p>A volatile access reads its low byte first and writes it last, as the chip's 16-bit registers require.
 */
final class Accesses {
    /** The data addresses that {@code in} and {@code out} reach. */
    private static final Range PORTS = new Range(0x20, 0x5F);

    /** With more pointers at hand than this, the oldest is no longer in a pointer register anyway. */
    private static final int MOST_INHERITED = 4;

    private static final int PAGE = 256;

    /** An address without its constant number: the sum of up to two values and a datum's address. */
    private record Base(List<Operand> terms) {}

    private record Address(Base base, int offset) {}

    private final Bytes code;
    private final Values values;
    private final Pointers pointers;
    private final Uses uses;
    private final FlowGraph graph;
    private final Map<Base, TreeSet<Integer>> offsets = new HashMap<>();
    private final Map<Block, Map<Address, List<Source>>> computedByBlock = new HashMap<>();
    private Map<Address, List<Source>> computed = new HashMap<>();

    Accesses(Bytes code, Values values, Uses uses, FlowGraph graph) {
        this.code = code;
        this.values = values;
        this.uses = uses;
        this.graph = graph;
        pointers = new Pointers(code);
    }

    void enter(Block block) {
        Map<Address, List<Source>> inherited =
                graph.incoming(block).size() == 1 ? computedByBlock.get(graph.immediateDominator(block)) : null;
        computed = inherited == null || inherited.size() > MOST_INHERITED ? new HashMap<>() : new HashMap<>(inherited);
        computedByBlock.put(block, computed);
        offsets.clear();
        List<Instruction> accesses = new ArrayList<>(block.instructions());
        accesses.removeIf(instruction -> !(instruction.attribute() instanceof Access));
        for (Instruction access : accesses) {
            Address address = addressOf(access);
            offsets.computeIfAbsent(address.base(), unused -> new TreeSet<>()).add(address.offset());
        }
    }

    /** Pointers that were computed are not worth keeping across a call. */
    void forgetPointers() {
        computed.clear();
    }

    List<Source> load(Instruction load) {
        Access access = (Access) load.attribute();
        int wanted = load.result().type().bytes();
        int size = access.space() == Access.Space.VOLATILE
                ? access.type().bytes()
                : Math.min(wanted, access.type().bytes());
        List<Source> bytes = load(load, access.space(), size);
        boolean needsSign = wanted > size && access.type().isSigned();
        return Bytes.padded(bytes, wanted, needsSign ? code.sign(bytes.get(size - 1)) : Bytes.ZERO);
    }

    void store(Instruction store) {
        Access access = (Access) store.attribute();
        store(store, access.type().bytes());
        if (access.space() == Access.Space.VOLATILE
                && mayReachFlags(addressOf(store), access.type().bytes())) {
            // The peepholes assume nothing across verbatim code.
            code.perform(Template.effect((step, out) -> out.add(new Verbatim(List.of()))));
        }
    }

    private static boolean mayReachFlags(Address address, int size) {
        long lowest = address.offset();
        long highest = lowest + size - 1;
        for (Operand term : address.base().terms()) {
            if (term instanceof Constant.Address) {
                return false;
            }
            lowest += Values.rangeOf(term).min();
            highest += Values.rangeOf(term).max();
        }
        return ((PORTS.min() + Registers.STATUS - lowest) & 0xFFFF) <= highest - lowest;
    }

    private void store(Instruction store, int size) {
        List<Source> bytes = values.of(store.operand(2), size);
        Address address = addressOf(store);
        Expression fixed = fixed(address);
        if (fixed != null) {
            for (int i = size - 1; i >= 0; i--) {
                storeDirectly(fixed.plus(i), bytes.get(i));
            }
            return;
        }
        Instruction step = stepOf(store, size);
        if (step != null) {
            List<Virtual> pointer = code.copy(values.of(step.operand(0), 2));
            pointers.store(pointer, 0, amountOf(step) > 0 ? Mode.UP : Mode.DOWN, bytes);
            values.define(step.result(), pointer);
        } else {
            int anchor = anchor(address, size);
            pointers.store(pointer(store, address, anchor), address.offset() - anchor, Mode.KEPT, bytes);
        }
    }

    private List<Source> load(Instruction load, Access.Space space, int size) {
        Address address = addressOf(load);
        Expression fixed = fixed(address);
        if (fixed != null && space != Access.Space.ROM) {
            List<Virtual> bytes = code.fresh(size);
            for (int i = 0; i < size; i++) {
                loadDirectly(fixed.plus(i), bytes.get(i), space == Access.Space.VOLATILE);
            }
            return List.copyOf(bytes);
        }
        Instruction step = stepOf(load, size);
        if (step != null) {
            List<Virtual> pointer = code.copy(values.of(step.operand(0), 2));
            values.define(step.result(), pointer);
            return pointers.load(pointer, 0, amountOf(step) > 0 ? Mode.UP : Mode.DOWN, space, size);
        }
        if (space == Access.Space.ROM) {
            List<Source> pointer = sum(address);
            return size == 1
                    ? pointers.load(pointer, 0, Mode.KEPT, space, 1)
                    : pointers.load(code.copy(pointer), 0, Mode.UP, space, size);
        }
        int anchor = anchor(address, size);
        return pointers.load(pointer(load, address, anchor), address.offset() - anchor, Mode.KEPT, space, size);
    }

    private void loadDirectly(Expression address, Virtual target, boolean isVolatile) {
        Expansion expansion = (step, out) -> {
            if (out.registerAt(address) >= 0) {
                out.add(Opcode.MOV, step.register(0), out.registerAt(address));
            } else {
                out.add(isPort(address) ? Opcode.IN : Opcode.LDS, step.register(0), direct(address));
            }
        };
        code.perform(new Template(expansion, isVolatile, false, false), MachineOperand.write(target, Registers.ANY));
    }

    private void storeDirectly(Expression address, Source source) {
        boolean isZero = source.equals(Bytes.ZERO);
        Expansion expansion = (step, out) -> {
            int register = isZero ? Registers.ZERO : step.register(0);
            if (out.registerAt(address) >= 0) {
                out.add(Opcode.MOV, out.registerAt(address), register);
            } else {
                out.add(isPort(address) ? Opcode.OUT : Opcode.STS, register, direct(address));
            }
        };
        code.perform(Template.effect(expansion), isZero ? List.of() : List.of(code.input(source, Registers.ANY)));
    }

    private static boolean isPort(Expression address) {
        return address.isNumber() && PORTS.contains(address.offset());
    }

    private static Literal direct(Expression address) {
        return address.isNumber()
                ? Literal.of(isPort(address) ? address.offset() - PORTS.min() : address.offset() & 0xFFFF)
                : Literal.of(address);
    }

    private Address addressOf(Instruction access) {
        int offset = ((Access) access.attribute()).offset();
        List<Operand> terms = new ArrayList<>(2);
        for (Operand operand : summands(access)) {
            if (operand instanceof Constant.Int number) {
                offset += number.value();
            } else if (operand instanceof Constant.Address address) {
                offset += address.offset();
                terms.add(address.data().address());
            } else {
                terms.add(0, operand);
            }
        }
        return new Address(new Base(terms), (short) offset);
    }

    /** A datum plus a byte, if added in this block, is cheaper to add again than to keep across a call. */
    private List<Operand> summands(Instruction access) {
        Instruction sum = access.operand(0) instanceof Value pointer ? pointer.definition() : null;
        boolean isIndexed = sum != null
                && sum.op() == Op.ADD
                && sum.result().type().bytes() > 1
                && sum.operand(0).type() == Type.U8
                && sum.operand(1) instanceof Constant.Address
                && uses.blockOf(sum).equals(uses.blockOf(access));
        if (sum != null
                && isIndexed
                && access.operand(1).equals(Constant.ZERO)
                && uses.of(sum.result()).stream().allMatch(user -> user.attribute() instanceof Access)) {
            return sum.operands();
        }
        return access.operands().subList(0, 2);
    }

    /** Null unless the linker knows the address. */
    private static @Nullable Expression fixed(Address address) {
        List<Operand> terms = address.base().terms();
        if (terms.isEmpty()) {
            return Expression.of(address.offset());
        }
        return terms.size() == 1 && terms.get(0) instanceof Constant.Address datum
                ? Expression.of(datum.plus(address.offset()))
                : null;
    }

    /** The offset to add into the pointer, so that a displacement covers the rest. */
    private int anchor(Address address, int size) {
        int lowest = address.offset() + size - 1 - Pointers.REACH;
        List<Operand> terms = address.base().terms();
        if (terms.get(terms.size() - 1) instanceof Value && lowest <= 0 && address.offset() >= 0) {
            return 0;
        }
        TreeSet<Integer> used = Objects.requireNonNull(offsets.get(address.base()));
        for (int candidate : used.subSet(lowest, true, address.offset(), true)) {
            if (computed.containsKey(new Address(address.base(), candidate))) {
                return candidate;
            }
        }
        return Objects.requireNonNull(used.ceiling(lowest));
    }

    private List<Source> pointer(Instruction access, Address address, int anchor) {
        List<Operand> terms = address.base().terms();
        return computed.computeIfAbsent(new Address(address.base(), anchor), anchored -> {
            if (terms.size() == 2
                    && terms.get(0).type() == Type.U8
                    && terms.get(1) instanceof Constant.Address datum
                    && ((Access) access.attribute()).space() == Access.Space.RAM) {
                return indexed(datum.plus(anchor), terms.get(0), address.offset() - anchor);
            }
            return sum(anchored);
        });
    }

    /** Adds a byte to an address. If all that the sum can be lies in one page, its high byte is a constant. */
    private List<Source> indexed(Constant.Address start, Operand index, int displacement) {
        List<Virtual> pointer = code.fresh(2);
        code.move(pointer.subList(0, 1), values.of(index, 1));
        Data datum = start.data();
        boolean isPlaced = datum.section() == Data.Section.INITIALISED
                || datum.section() == Data.Section.ZEROED
                || datum.section() == Data.Section.SCRATCH;
        int lowest = Math.max(start.offset() + Values.rangeOf(index).min(), -displacement);
        int highest = Math.min(start.offset() + Values.rangeOf(index).max(), datum.size() - 1 - displacement);
        Expansion expansion = (step, out) -> {
            int base = isPlaced ? out.addressOf(datum) : 0;
            boolean isInPage = isPlaced && (base + lowest) / PAGE == (base + highest) / PAGE;
            if (!isInPage) {
                out.add(Opcode.LDI, step.register(1), Literal.of(0));
            }
            if (!isInPage || (base + start.offset()) % PAGE != 0) {
                out.add(Opcode.SUBI, step.register(0), Literal.negatedByteOf(Expression.of(start), 0));
            }
            if (isInPage) {
                out.add(Opcode.LDI, step.register(1), Literal.of(((base + lowest) / PAGE) & 0xFF));
            } else {
                out.add(Opcode.SBCI, step.register(1), Literal.negatedByteOf(Expression.of(start), 1));
            }
        };
        code.perform(
                Template.pure(expansion),
                MachineOperand.modify(pointer.get(0), Registers.UPPER),
                MachineOperand.write(pointer.get(1), Registers.UPPER));
        return List.copyOf(pointer);
    }

    private List<Source> sum(Address address) {
        List<Operand> terms = new ArrayList<>(address.base().terms());
        Constant constant = Constant.of(address.offset());
        if (!terms.isEmpty() && terms.get(terms.size() - 1) instanceof Constant.Address datum) {
            constant = datum.plus(address.offset());
            terms.remove(terms.size() - 1);
        }
        if (terms.isEmpty()) {
            return values.of(constant, 2);
        }
        List<Source> sum = values.of(terms.get(0), 2);
        if (terms.size() > 1) {
            List<Source> other = values.of(terms.get(1), 2);
            sum = sum.get(1) instanceof Virtual
                            && terms.get(0) instanceof Value index
                            && uses.of(index).size() == 1
                    ? code.add(sum, other)
                    : code.add(other, sum);
        }
        return code.add(sum, Expression.of(constant));
    }

    /** The addition that the access can do on the way, if the pointer has no use between the two or after. */
    private @Nullable Instruction stepOf(Instruction access, int size) {
        Access.Space space = ((Access) access.attribute()).space();
        Address address = addressOf(access);
        List<Operand> terms = address.base().terms();
        if ((space == Access.Space.VOLATILE && size > 1)
                || terms.size() != 1
                || !(terms.get(0) instanceof Value pointer)) {
            return null;
        }
        List<Instruction> users = uses.of(pointer);
        if (users.size() < 2 || !users.get(users.size() - 2).equals(access)) {
            return null;
        }
        Instruction step = users.get(users.size() - 1);
        int amount = amountOf(step);
        boolean fits = address.offset() == 0
                ? amount == size
                : amount == -size && address.offset() == amount && space == Access.Space.RAM;
        return fits
                        && step.result().type().bytes() == 2
                        && uses.isInLoopOf(pointer, access)
                        && graph.dominates(uses.blockOf(access), uses.blockOf(step))
                ? step
                : null;
    }

    /** The constant that the instruction adds to its first operand, or 0. */
    private static int amountOf(Instruction step) {
        if ((step.op() != Op.ADD && step.op() != Op.SUB) || !(step.operand(1) instanceof Constant.Int amount)) {
            return 0;
        }
        return (short) (step.op() == Op.ADD ? amount.value() : -amount.value());
    }
}
