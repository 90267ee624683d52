package ual.backend.m6502.place;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.bytes.Signature;
import ual.backend.m6502.check.MoveCheck;
import ual.backend.m6502.inline.InlineCode;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.backend.m6502.isa.Mode;
import ual.backend.m6502.isa.Resource;
import ual.backend.m6502.peephole.Liveness;
import ual.backend.m6502.select.SelectedRoutine;
import ual.codegen.allocate.AllocatedFunction;
import ual.codegen.allocate.Allocator;
import ual.codegen.allocate.Copy;
import ual.codegen.allocate.Step;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.machine.Location;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.RegisterFile;
import ual.codegen.machine.RegisterSet;
import ual.ir.Data;
import ual.ir.Place;
import ual.ir.Program;

/**
 * Has the shared allocator place the cells of all routines. Its registers are the bytes of zero page, and its static
 * slots are ordinary memory, which every instruction can use as well, unless as a pointer.
 */
public final class Windows {
    private static final double MEMORY_COST = 0.2;
    /** Recursive calls have their saves already, and no other call should. */
    private static final double NEVER = 1e18;

    private final Program program;
    private final boolean isChecked;
    private final Map<Signature, List<Item>> code = new LinkedHashMap<>();
    private final BitSet used = new BitSet();
    private final Map<Label, List<Item>> inlineCode = new HashMap<>();
    private @Nullable Data overflow;
    private int scratch;

    public Windows(Program program, boolean isChecked) {
        this.program = program;
        this.isChecked = isChecked;
    }

    /**
     * Places routines that call no others but the machine's. The addresses are in order of preference, and {@code
     * spare} is one more, for turning a cycle of moves.
     */
    public void place(List<SelectedRoutine> routines, List<Integer> addresses, int spare) {
        scratch = spare;
        used.set(spare);
        RegisterSet all = RegisterSet.NONE;
        for (int address : addresses) {
            all = all.with(address);
        }
        RegisterSet pairs = RegisterSet.NONE;
        for (int i = 1; i < addresses.size(); i++) {
            // Neighbours in the order too, so that a pointer does not reach into a part that costs more.
            pairs = addresses.get(i) == addresses.get(i - 1) + 1 ? pairs.with(addresses.get(i - 1)) : pairs;
        }
        Map<Signature, MachineFunction> functions = new LinkedHashMap<>();
        for (SelectedRoutine routine : routines) {
            Signature signature = routine.routine().signature();
            functions.put(signature, new MachineFunction(signature.name()));
        }
        Map<MachineFunction, Description> descriptions = new HashMap<>();
        for (SelectedRoutine routine : routines) {
            Description description = new Description(routine, functions, all, pairs);
            descriptions.put(description.function(), description);
        }
        RegisterFile file =
                new RegisterFile(addresses, pairs, all, RegisterSet.NONE, RegisterSet.NONE, false, MEMORY_COST, NEVER);
        List<AllocatedFunction> allocated = Allocator.allocate(List.copyOf(functions.values()), file, isChecked);
        int slots = allocated.stream()
                .mapToInt(AllocatedFunction::staticSlots)
                .max()
                .orElse(0);
        if (slots > 0) {
            overflow = program.addData("locals", Data.Section.SCRATCH, slots, 1);
            overflow.markScalar();
        }
        for (AllocatedFunction function : allocated) {
            Description description = Objects.requireNonNull(descriptions.get(function.function()));
            code.put(description.signature(), rewrite(function, description));
        }
    }

    /** What is to replace the call of each of these labels. */
    public Map<Label, List<Item>> inlineCode() {
        return inlineCode;
    }

    /** The bytes of zero page that hold cells. */
    public BitSet used() {
        return (BitSet) used.clone();
    }

    /** Labels and instructions. */
    public List<Item> code(Signature routine) {
        return Objects.requireNonNull(code.get(routine));
    }

    private List<Item> rewrite(AllocatedFunction function, Description description) {
        List<Item> items = new ArrayList<>();
        Map<Integer, List<Step.Transfer>> transfers = new HashMap<>();
        function.blocks().forEach((block, steps) -> {
            items.addAll(description.labels(block));
            int calls = 0;
            for (Step step : steps) {
                if (step instanceof Step.Perform perform
                        && perform.operation() instanceof Description.Inlined inlined) {
                    items.add(inlined.call());
                    inlineCode.put(
                            (Label) Objects.requireNonNull(
                                    inlined.call().operand().symbol()),
                            bind(inlined.code(), perform));
                } else if (step instanceof Step.Perform perform) {
                    Instruction instruction = ((Description.Wrapped) perform.operation()).instruction();
                    items.add(
                            perform.operands().isEmpty()
                                    ? instruction
                                    : at(instruction, perform.operands().get(0)));
                } else if (step instanceof Step.Transfer transfer) {
                    transfers
                            .computeIfAbsent(items.size(), key -> new ArrayList<>())
                            .add(transfer);
                } else if (step instanceof Step.Call || step instanceof Step.Return) {
                    items.add(description.callsAndReturns(block).get(calls++));
                } else {
                    throw new IllegalStateException("a cell is live across a recursive call in "
                            + function.function().name());
                }
            }
        });
        if (transfers.isEmpty()) {
            return items;
        }
        Liveness liveness = new Liveness(items);
        List<Item> withMoves = new ArrayList<>();
        for (int i = 0; i < items.size(); i++) {
            for (Step.Transfer transfer : transfers.getOrDefault(i, List.of())) {
                move(transfer, liveness.before(i), withMoves);
            }
            withMoves.add(items.get(i));
        }
        return withMoves;
    }

    private List<Item> bind(InlineCode inline, Step.Perform perform) {
        Map<Symbol, Integer> addresses = new HashMap<>();
        int operand = 0;
        for (int i = 0; i < inline.ports().size(); i++) {
            boolean isHigh = i > 0 && inline.ports().get(i - 1).startsPointer();
            int address = isHigh ? perform.register(operand - 1) + 1 : perform.register(operand++);
            addresses.put(inline.ports().get(i).symbol(), address);
            used.set(address);
        }
        List<Item> items = new ArrayList<>();
        for (Item item : inline.items()) {
            Integer address = item instanceof Instruction instruction
                    ? addresses.get(instruction.operand().symbol())
                    : null;
            items.add(
                    address == null
                            ? item
                            : ((Instruction) item).reaching(((Instruction) item).mode(), Expression.of(address)));
        }
        return items;
    }

    private Instruction at(Instruction instruction, Location location) {
        if (location instanceof Location.StaticSlot slot) {
            Symbol area = Symbol.of(Objects.requireNonNull(overflow));
            return instruction.reaching(Mode.ABSOLUTE, new Expression(area, slot.index()));
        }
        int address = ((Location.Register) location).number();
        used.set(address, address + (instruction.mode().isDirect() ? 1 : 2));
        return instruction.reaching(instruction.mode(), Expression.of(address));
    }

    /** The allocator may ask for moves anywhere, so they keep whatever is live. */
    private void move(Step.Transfer transfer, int live, List<Item> items) {
        List<Instruction> moves = new ArrayList<>();
        boolean usesY = (live & Resource.A) != 0 && (live & Resource.Y) == 0;
        boolean usesX = (live & Resource.A) != 0 && !usesY && (live & Resource.X) == 0;
        Mnemonic load = usesY ? Mnemonic.LDY : usesX ? Mnemonic.LDX : Mnemonic.LDA;
        Mnemonic store = usesY ? Mnemonic.STY : usesX ? Mnemonic.STX : Mnemonic.STA;
        for (Copy copy : Copy.inSequence(transfer.copies(), new Location.Register(scratch))) {
            moves.add(at(Instruction.of(load, Mode.ZERO_PAGE, Expression.of(0)), copy.from()));
            moves.add(at(Instruction.of(store, Mode.ZERO_PAGE, Expression.of(0)), copy.to()));
        }
        if ((live & Resource.REGISTERS) == Resource.REGISTERS) {
            moves.add(0, Instruction.of(Mnemonic.PHA));
            moves.add(Instruction.of(Mnemonic.PLA));
        }
        if ((live & Resource.RESULT) != 0) {
            moves.add(0, Instruction.of(Mnemonic.PHP));
            moves.add(Instruction.of(Mnemonic.PLP));
        }
        if (isChecked) {
            Instruction any = Instruction.of(Mnemonic.LDA, Mode.ZERO_PAGE, Expression.of(0));
            MoveCheck.run(
                    transfer.copies().stream()
                            .map(copy -> new MoveCheck.Move(at(any, copy.from()), at(any, copy.to())))
                            .toList(),
                    moves,
                    live);
        }
        Place place = transfer.place();
        moves.forEach(move -> items.add(move.at(place)));
    }
}
