package ual.ir.interrupt;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Constant.NamedStack;
import ual.ir.Copier;
import ual.ir.Data;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Level;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;

/**
 * Gives the handlers their own copy of each function that the main line also calls, since a function's frame is static,
 * their own {@code dstack} and {@code rstack}, and their own copy of the library's {@link Program#workspace}. Handlers never nest, so they can share these among themselves.
 */
public final class Isolation {
    /** A handler's stacks cannot grow, as that would allocate. */
    private static final int STACK_CELLS = 16;

    private static final Map<Operand, Operand> OWN_STACKS = Map.of(
            NamedStack.DATA, new NamedStack("handlers.dstack", STACK_CELLS),
            NamedStack.RETURN, new NamedStack("handlers.rstack", STACK_CELLS));

    private Isolation() {}

    /** Says whether there are handlers. It runs again once the raw runtime is linked. */
    public static boolean run(Program program) {
        if (program.handlers().isEmpty()) {
            return false;
        }
        boolean isDynamic = program.level() == Level.DYNAMIC;
        // Nothing is resumed after a fault, so its report may use the main line's frames.
        Set<Function> inHandlers =
                HandlerCode.reachedFrom(program.handlers().values(), callee -> isDynamic || mayReturn(callee));
        List<Function> mainRoots = program.roots().stream()
                .filter(root -> !program.handlers().containsValue(root))
                .toList();
        Set<Function> inMainLine = HandlerCode.reachedFrom(mainRoots, callee -> true);
        Map<Function, Function> own = new HashMap<>();
        for (Function function : inHandlers) {
            own.put(function, inMainLine.contains(function) ? Copier.duplicate(program, function) : function);
        }
        for (Function original : inHandlers) {
            Function function = own.getOrDefault(original, original);
            for (Instruction instruction : function.instructions()) {
                Function copy = own.get(instruction.callee());
                if (copy != null) {
                    instruction.setAttribute(copy);
                }
            }
            if (isDynamic) {
                useOwnStacks(function);
            }
        }
        separateWorkspaces(
                program,
                inHandlers.stream().map(each -> own.getOrDefault(each, each)).toList(),
                inMainLine);
        return true;
    }

    private static void separateWorkspaces(Program program, List<Function> inHandlers, Set<Function> inMainLine) {
        Set<Object> taken = new HashSet<>();
        for (Function function : inMainLine) {
            for (Instruction instruction : function.instructions()) {
                taken.add(instruction.attribute());
                instruction.forEachUse(
                        operand -> taken.add(operand instanceof Constant.Address at ? at.data() : operand));
            }
        }
        taken.retainAll(program.workspace());
        Map<Global, Global> globals = new HashMap<>();
        Map<Data, Data> data = new HashMap<>();
        for (Function function : inHandlers) {
            for (Instruction instruction : function.instructions()) {
                if (instruction.attribute() instanceof Global global && taken.contains(global)) {
                    instruction.setAttribute(
                            globals.computeIfAbsent(global, g -> program.addGlobal(g.name(), g.type(), g.initial())));
                }
                instruction.replaceUses(operand -> operand instanceof Constant.Address at && taken.contains(at.data())
                        ? new Constant.Address(
                                data.computeIfAbsent(
                                        at.data(),
                                        d -> program.addData(d.name(), d.section(), d.size(), d.alignment())),
                                at.offset())
                        : operand);
            }
        }
    }

    private static boolean mayReturn(Function function) {
        return function.blocks().stream().anyMatch(block -> block.terminator().op() == Op.RETURN);
    }

    private static void useOwnStacks(Function function) {
        for (Block block : List.copyOf(function.blocks())) {
            Builder builder = new Builder(function, block);
            for (Instruction instruction : block.takeInstructions()) {
                instruction.replaceUses(operand -> OWN_STACKS.getOrDefault(operand, operand));
                if (instruction.op() == Op.PUSH && OWN_STACKS.containsValue(instruction.operand(0))) {
                    builder.setPlace(instruction.place());
                    Operand depth = builder.integer(Op.LENGTH, instruction.operand(0));
                    builder.when(builder.integer(Op.LE, Constant.of(STACK_CELLS), depth), () -> {
                        builder.emit(Op.RUNTIME, new Attribute.Name("fault.OutOfMemory"));
                        builder.emit(Op.UNREACHABLE);
                    });
                }
                builder.append(instruction);
            }
        }
    }
}
