package ual.codegen.allocate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import ual.codegen.machine.Immediate;
import ual.codegen.machine.MachineBlock;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.MachineInstruction;
import ual.codegen.machine.MachineOperand;
import ual.codegen.machine.MachineOperand.Role;
import ual.codegen.machine.Operation;
import ual.codegen.machine.RegisterFile;
import ual.codegen.machine.RegisterSet;
import ual.codegen.machine.Source;
import ual.codegen.machine.Virtual;
import ual.ir.Place;

/** Makes machine functions with loops, calls, recursion and every kind of operand. */
final class RandomProgram {
    /** Stands for any instruction. */
    record Anything(boolean hasEffect) implements Operation {}

    private final Random random;
    private final RegisterFile file;
    private final List<MachineFunction> functions = new ArrayList<>();
    private final Map<MachineFunction, Integer> resultCounts = new HashMap<>();
    private final List<Virtual> pool = new ArrayList<>();

    RandomProgram(long seed, RegisterFile file) {
        random = new Random(seed);
        this.file = file;
        for (int i = 0; i < 4; i++) {
            MachineFunction function = new MachineFunction("f" + i);
            for (int count = random.nextInt(random.nextBoolean() ? 4 : 20); count > 0; count--) {
                function.parameters().add(function.newRegister());
            }
            resultCounts.put(function, random.nextInt(random.nextBoolean() ? 3 : 16));
            functions.add(function);
        }
        functions.forEach(this::fill);
    }

    List<MachineFunction> functions() {
        return functions;
    }

    private void fill(MachineFunction function) {
        int blockCount = 2 + random.nextInt(6);
        for (int i = 0; i < blockCount; i++) {
            function.blocks().add(new MachineBlock(1 << random.nextInt(7)));
        }
        pool.clear();
        pool.addAll(function.parameters());
        for (int count = 16 + random.nextInt(16); count > 0; count--) {
            pool.add(function.newRegister());
            function.blocks().get(0).move(pool.get(pool.size() - 1), Immediate.of(count % 5), Place.NOWHERE);
            function.suggestPair(distinct(1).get(0), pool.get(pool.size() - 1));
        }
        for (int i = 0; i < blockCount; i++) {
            MachineBlock block = function.blocks().get(i);
            for (int count = random.nextInt(8); count > 0; count--) {
                block.instructions().add(instruction(function));
            }
            if (i == blockCount - 1) {
                block.instructions()
                        .add(new MachineInstruction.Return(
                                sources(resultCounts.getOrDefault(function, 0)), Place.NOWHERE));
            } else {
                block.perform(
                        new Anything(true),
                        Place.NOWHERE,
                        MachineOperand.read(sources(1).get(0), file.direct()));
                block.successors().add(function.blocks().get(i + 1));
                block.successors().add(function.blocks().get(1 + random.nextInt(blockCount - 1)));
            }
        }
    }

    private MachineInstruction instruction(MachineFunction function) {
        int kind = random.nextInt(8);
        if (kind == 0) {
            int callees = random.nextInt(4) == 0 ? functions.size() : functions.indexOf(function) + 1;
            MachineFunction callee = functions.get(random.nextInt(callees));
            return new MachineInstruction.Call(
                    callee,
                    sources(callee.parameters().size()),
                    distinct(resultCounts.getOrDefault(callee, 0)),
                    Place.NOWHERE);
        }
        if (kind <= 2) {
            int count = 1 + random.nextInt(4);
            return new MachineInstruction.Move(distinct(count), sources(count), Place.NOWHERE);
        }
        List<Virtual> targets = distinct(6);
        List<MachineOperand> operands = new ArrayList<>();
        for (int i = random.nextInt(3); i >= 0; i--) {
            Role role = Role.values()[random.nextInt(4)];
            List<? extends Source> parts = role.writes() ? targets.subList(2 * i, 2 * i + 2) : sources(2);
            RegisterSet allowed = i == 0 && random.nextInt(4) == 0
                    ? RegisterSet.of(file.order().get(2))
                    : file.direct();
            MachineOperand single = new MachineOperand(role, parts.get(0), null, allowed, random.nextInt(4) == 0);
            operands.add(
                    random.nextInt(3) == 0
                            ? MachineOperand.pair(role, parts.get(0), parts.get(1), file.pairs())
                            : single);
        }
        RegisterSet clobbers =
                kind == 3 ? RegisterSet.of(file.order().get(0), file.order().get(3)) : RegisterSet.NONE;
        return new MachineInstruction.Perform(new Anything(random.nextBoolean()), operands, clobbers, Place.NOWHERE);
    }

    private List<Source> sources(int count) {
        List<Source> sources = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            sources.add(
                    random.nextInt(8) == 0 ? Immediate.of(random.nextInt(3)) : pool.get(random.nextInt(pool.size())));
        }
        return sources;
    }

    private List<Virtual> distinct(int count) {
        List<Virtual> shuffled = new ArrayList<>(pool);
        Collections.shuffle(shuffled, random);
        return shuffled.subList(0, Math.min(count, shuffled.size()));
    }
}
