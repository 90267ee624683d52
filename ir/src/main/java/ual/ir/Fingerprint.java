package ual.ir;

import java.util.List;

/** A number that changes whenever the code does, so that no pass need be trusted to say so. */
public final class Fingerprint {
    private long sum;

    private Fingerprint() {}

    public static long of(Program program) {
        Fingerprint print = new Fingerprint();
        for (Function function : program.functions()) {
            print.add(of(function));
        }
        for (Global global : program.globals()) {
            print.add(global.type().hashCode());
            print.add(global.initial().hashCode());
        }
        print.add(program.functionValues().size());
        print.add(program.data().size());
        print.add(program.level().hashCode());
        return print.sum;
    }

    public static long of(Function function) {
        Fingerprint print = new Fingerprint();
        print.add(function.resultTypes().hashCode());
        for (Block block : function.blocks()) {
            print.add(block.parameters());
            for (Value parameter : block.parameters()) {
                print.add(parameter.range().min());
                print.add(parameter.range().max());
            }
            for (Instruction instruction : block.instructions()) {
                print.add(instruction.hashCode());
                print.add(instruction.op().hashCode());
                print.add(instruction.attribute().hashCode());
                print.add(instruction.operands());
                print.add(instruction.results());
                for (Edge edge : instruction.edges()) {
                    print.add(edge.target().hashCode());
                    print.add(edge.arguments());
                }
            }
        }
        return print.sum;
    }

    private void add(List<? extends Operand> operands) {
        for (int i = 0; i < operands.size(); i++) {
            add(2L * operands.get(i).hashCode() + (operands.get(i).type() == Type.ANY ? 1 : 0));
        }
    }

    private void add(long more) {
        sum = Long.rotateLeft((sum + more + 1) * 0x9E3779B97F4A7C15L, Integer.SIZE - 1);
    }
}
