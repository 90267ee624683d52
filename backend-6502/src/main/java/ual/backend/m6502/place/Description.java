package ual.backend.m6502.place;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Signature;
import ual.backend.m6502.inline.InlineCode;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Resource;
import ual.backend.m6502.select.Line;
import ual.backend.m6502.select.SelectedRoutine;
import ual.codegen.assembly.Label;
import ual.codegen.machine.MachineBlock;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.MachineInstruction;
import ual.codegen.machine.MachineOperand;
import ual.codegen.machine.MachineOperand.Role;
import ual.codegen.machine.Operation;
import ual.codegen.machine.RegisterSet;
import ual.codegen.machine.Virtual;
import ual.ir.Place;

/** A selected routine as the allocator sees it: only its control flow, its calls and what it does to cells. */
final class Description {
    /** Only a store to a cell may be found dead; the allocator knows nothing of A, X, Y and the flags. */
    record Wrapped(Instruction instruction, boolean hasEffect) implements Operation {}

    /** Its operands are the code's ports, a pointer as one. */
    record Inlined(Instruction call, InlineCode code) implements Operation {
        @Override
        public boolean hasEffect() {
            return true;
        }
    }

    private final SelectedRoutine routine;
    private final Map<Signature, MachineFunction> functions;
    private final MachineFunction function;
    private final RegisterSet all;
    private final RegisterSet pairs;
    private final @Nullable Virtual[] virtuals;
    private final Map<Label, MachineBlock> blocks = new HashMap<>();
    private final Map<MachineBlock, List<Label>> labels = new HashMap<>();
    private final Map<MachineBlock, List<Instruction>> callsAndReturns = new HashMap<>();
    private final Map<MachineBlock, List<Label>> targets = new HashMap<>();
    private MachineBlock block;
    private boolean fallsThrough = true;

    Description(
            SelectedRoutine routine, Map<Signature, MachineFunction> functions, RegisterSet all, RegisterSet pairs) {
        this.routine = routine;
        this.functions = functions;
        this.all = all;
        this.pairs = pairs;
        function = Objects.requireNonNull(functions.get(signature()));
        virtuals = new Virtual[routine.routine().cells().size()];
        function.parameters().addAll(virtuals(routine.parameters()));
        block = new MachineBlock(1);
        function.blocks().add(block);
        routine.lines().forEach(this::add);
        for (MachineBlock each : function.blocks()) {
            for (Label target : targets.getOrDefault(each, List.of())) {
                each.successors().add(Objects.requireNonNull(blocks.get(target)));
            }
        }
    }

    Signature signature() {
        return routine.routine().signature();
    }

    MachineFunction function() {
        return function;
    }

    List<Label> labels(MachineBlock start) {
        return labels.getOrDefault(start, List.of());
    }

    /** The instructions that the allocator's calls and returns stand for, in order. */
    List<Instruction> callsAndReturns(MachineBlock of) {
        return callsAndReturns.getOrDefault(of, List.of());
    }

    private void add(Line line) {
        if (line instanceof Line.Mark mark) {
            startBlock(routine.frequencies().getOrDefault(mark.label(), block.frequency()));
            blocks.put(mark.label(), block);
            labels.put(block, List.of(mark.label()));
            return;
        }
        if (targets.containsKey(block)) {
            startBlock(block.frequency());
        }
        if (line instanceof Line.Code code) {
            perform(code.instruction(), code.cells());
        } else if (line instanceof Line.Dispatch dispatch) {
            perform(dispatch.instruction(), List.of());
            targets.put(block, dispatch.targets().stream().distinct().toList());
        } else if (line instanceof Line.Call call && functions.containsKey(call.callee())) {
            link(
                    call.instruction(),
                    new MachineInstruction.Call(
                            Objects.requireNonNull(functions.get(call.callee())),
                            List.copyOf(virtuals(call.arguments())),
                            virtuals(call.results()),
                            call.instruction().place()));
        } else if (line instanceof Line.Call call) {
            InlineCode inline = call.callee().inline();
            if (inline == null) {
                perform(call.instruction(), List.of());
            } else {
                inline(call, inline);
            }
        } else if (line instanceof Line.Return end) {
            link(
                    end.instruction(),
                    new MachineInstruction.Return(
                            List.copyOf(virtuals(end.results())),
                            end.instruction().place()));
        }
    }

    private void startBlock(double frequency) {
        MachineBlock next = new MachineBlock(frequency);
        if (fallsThrough) {
            block.successors().add(next);
        }
        function.blocks().add(next);
        block = next;
        fallsThrough = true;
    }

    private void link(Instruction instruction, MachineInstruction description) {
        block.instructions().add(description);
        callsAndReturns.computeIfAbsent(block, key -> new ArrayList<>()).add(instruction);
        fallsThrough = !instruction.endsFlow();
    }

    private void perform(Instruction instruction, List<Cell> cells) {
        boolean reads = (instruction.reads() & Resource.OPERAND) != 0;
        boolean writes = (instruction.writes() & Resource.OPERAND) != 0;
        List<MachineOperand> operands = List.of();
        if (cells.size() == 2) {
            operands = List.of(MachineOperand.pair(Role.READ, virtual(cells.get(0)), virtual(cells.get(1)), pairs));
        } else if (cells.size() == 1) {
            Role role = !writes ? Role.READ : reads ? Role.MODIFY : Role.WRITE;
            operands = List.of(new MachineOperand(role, virtual(cells.get(0)), null, all, true));
        }
        Wrapped operation = new Wrapped(instruction, cells.size() != 1 || reads);
        block.instructions()
                .add(new MachineInstruction.Perform(operation, operands, RegisterSet.NONE, instruction.place()));
        Label target = instruction.target();
        if (target != null) {
            targets.put(block, List.of(target));
        }
        fallsThrough = !instruction.endsFlow();
    }

    /** Each port gets a register of its own, which the moves round it tie to the cells where they can. */
    private void inline(Line.Call call, InlineCode code) {
        Place place = call.instruction().place();
        List<Virtual> ports = new ArrayList<>();
        List<Virtual> entering = new ArrayList<>();
        List<Virtual> leaving = new ArrayList<>();
        for (InlineCode.Port port : code.ports()) {
            ports.add(function.newRegister());
            if (port.input() != InlineCode.NONE) {
                entering.add(ports.get(ports.size() - 1));
            }
            if (port.output() != InlineCode.NONE) {
                leaving.add(ports.get(ports.size() - 1));
            }
        }
        List<MachineOperand> operands = new ArrayList<>();
        for (int i = 0; i < ports.size(); i += code.ports().get(i).startsPointer() ? 2 : 1) {
            InlineCode.Port port = code.ports().get(i);
            Role role = port.output() == InlineCode.NONE
                    ? Role.READ
                    : port.input() == InlineCode.NONE ? Role.EARLY_WRITE : Role.MODIFY;
            operands.add(
                    port.startsPointer()
                            ? MachineOperand.pair(role, ports.get(i), ports.get(i + 1), pairs)
                            : new MachineOperand(role, ports.get(i), null, all, false));
        }
        List<MachineInstruction> instructions = block.instructions();
        instructions.add(new MachineInstruction.Move(entering, List.copyOf(virtuals(call.arguments())), place));
        instructions.add(new MachineInstruction.Perform(
                new Inlined(call.instruction(), code), operands, RegisterSet.NONE, place));
        instructions.add(new MachineInstruction.Move(virtuals(call.results()), List.copyOf(leaving), place));
        fallsThrough = !call.instruction().endsFlow();
    }

    private List<Virtual> virtuals(List<Cell> cells) {
        List<Virtual> list = new ArrayList<>();
        cells.forEach(cell -> list.add(virtual(cell)));
        return list;
    }

    private Virtual virtual(Cell cell) {
        Virtual virtual = virtuals[cell.number()];
        if (virtual == null) {
            virtual = function.newRegister();
            virtuals[cell.number()] = virtual;
        }
        return virtual;
    }
}
