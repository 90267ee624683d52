package ual.frontend.lower;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.ir.Block;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Type;
import ual.ir.Value;

/**
 * Gives the type {@code I32} to the block parameters that only integers reach, and drops the checks that this answers.
 * It assumes that of every parameter, and takes it back along the edges from whatever may be something else.
 */
final class IntegerTyping {
    private IntegerTyping() {}

    static void run(Function function) {
        for (Block block : function.blocks().subList(1, function.blocks().size())) {
            block.parameters().forEach(parameter -> parameter.setType(Type.I32));
        }
        Map<Operand, List<Value>> receivers = new HashMap<>();
        Deque<Value> mixed = new ArrayDeque<>();
        for (Block block : function.blocks()) {
            for (Edge edge : block.edges()) {
                for (int i = 0; i < edge.arguments().size(); i++) {
                    Operand argument = edge.arguments().get(i);
                    Value parameter = edge.target().parameters().get(i);
                    if (argument.type() == Type.ANY) {
                        mixed.push(parameter);
                    } else if (argument instanceof Value) {
                        receivers
                                .computeIfAbsent(argument, a -> new ArrayList<>())
                                .add(parameter);
                    }
                }
            }
        }
        while (!mixed.isEmpty()) {
            Value parameter = mixed.pop();
            if (parameter.type() != Type.ANY) {
                parameter.setType(Type.ANY);
                mixed.addAll(receivers.getOrDefault(parameter, List.of()));
            }
        }
        for (Block block : function.blocks()) {
            block.instructions().forEach(IntegerTyping::sharpen);
            block.instructions().removeIf(IntegerTyping::isAnswered);
        }
    }

    private static void sharpen(Instruction check) {
        if (check.op() == Op.EXPECT_ORDERED) {
            boolean firstIsInteger = check.operand(0).type() != Type.ANY;
            if (firstIsInteger || check.operand(1).type() != Type.ANY) {
                check.become(Op.EXPECT, check.operand(firstIsInteger ? 1 : 0), check.operand(2));
                check.setAttribute(Kinds.INTEGER);
            }
        }
    }

    private static boolean isAnswered(Instruction check) {
        return check.op() == Op.EXPECT && ((Kinds) check.attribute()).contains(Code.kindsOf(check.operand(0)));
    }
}
