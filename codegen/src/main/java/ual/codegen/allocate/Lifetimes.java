package ual.codegen.allocate;

import java.util.Arrays;

/** Which virtual registers are live at the end of each block, found by walking back from each use. */
final class Lifetimes {
    private Lifetimes() {}

    static Ints[] liveOut(Body body) {
        int blockCount = body.blocks.size();
        Ints[] exposedUses = new Ints[body.registerCount];
        Ints[] definitions = new Ints[body.registerCount];
        int[] writtenIn = new int[body.registerCount];
        Arrays.fill(writtenIn, -1);
        for (int block = 0; block < blockCount; block++) {
            for (Node node : body.blocks.get(block)) {
                for (Port port : node.ports()) {
                    if (port.readsRegister() && writtenIn[port.register] != block) {
                        note(exposedUses, port.register, block);
                    }
                }
                for (Port port : node.ports()) {
                    if (port.writes()) {
                        writtenIn[port.register] = block;
                        note(definitions, port.register, block);
                    }
                }
            }
        }
        Ints[] liveOut = Ints.lists(blockCount);
        int[] defines = new int[blockCount];
        int[] reached = new int[blockCount];
        Arrays.fill(defines, -1);
        Arrays.fill(reached, -1);
        for (int register = 0; register < body.registerCount; register++) {
            Ints work = exposedUses[register];
            if (work == null) {
                continue;
            }
            for (int i = 0; definitions[register] != null && i < definitions[register].size(); i++) {
                defines[definitions[register].get(i)] = register;
            }
            while (work.size() > 0) {
                Ints predecessors = body.predecessors[work.removeLast()];
                for (int i = 0; i < predecessors.size(); i++) {
                    int block = predecessors.get(i);
                    if (reached[block] != register) {
                        reached[block] = register;
                        liveOut[block].add(register);
                        if (defines[block] != register) {
                            work.add(block);
                        }
                    }
                }
            }
        }
        return liveOut;
    }

    private static void note(Ints[] blocks, int register, int block) {
        if (blocks[register] == null) {
            blocks[register] = new Ints();
        }
        blocks[register].addOnce(block);
    }
}
