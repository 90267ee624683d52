package ual.ir.verify;

import ual.ir.Access;
import ual.ir.Assembly;
import ual.ir.Attribute;
import ual.ir.Fault;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.KeyPosition;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Variable;

/** How many operands and results an instruction must have, and which sort of attribute. */
record Signature(int operands, int results) {
    private static final int SOME = -1;

    static boolean fits(Instruction instruction, Function within) {
        Signature wanted = of(instruction, within);
        if (instruction.attribute() instanceof Assembly assembly) {
            int slots = assembly.slots().size();
            return instruction.op() == Op.NATIVE
                    && instruction.operands().size() == assembly.operandOf(slots)
                    && instruction.results().size() == assembly.resultOf(slots);
        }
        boolean isLocated = instruction.attribute() instanceof KeyPosition
                && (instruction.op() == Op.GET || instruction.op() == Op.SET);
        return (isLocated || attributeOf(instruction.op()).isInstance(instruction.attribute()))
                && (wanted.operands == SOME
                        || wanted.operands == instruction.operands().size())
                && (wanted.results == SOME
                        || wanted.results == instruction.results().size());
    }

    private static Signature of(Instruction instruction, Function within) {
        Function callee = instruction.callee();
        if (callee != null) {
            return instruction.op() == Op.CHECK
                    ? new Signature(callee.parameters().size() + 1, 0)
                    : new Signature(
                            callee.parameters().size(), callee.resultTypes().size());
        }
        return switch (instruction.op()) {
            case ADD, SUB, MUL, DIV, MOD, AND, OR, XOR, SHL, SHR, USHR, EQ, NE, LT, LE, ULT, ULE -> new Signature(2, 1);
            case LOAD, NEW_ARRAY, GET_BYTE, NEXT_KEY, PEEK -> new Signature(2, 1);
            case SEXT8, SEXT16, COPY, IS, NOT, BLANK_ARRAY, NEW_STRING, CHARACTER, LENGTH, CODE, NEW_STACK, POP ->
                new Signature(1, 1);
            case CAN_STEP, STEP, GET, CAPTURE, JOIN -> new Signature(3, 1);
            case GET_GLOBAL, READ -> new Signature(0, 1);
            case ARRAY_OF, NEW_TABLE, NEW_FUNCTION -> new Signature(SOME, 1);
            case CALL, CHECK, NATIVE, RUNTIME, APPLY -> new Signature(SOME, SOME);
            case JUMP, UNREACHABLE -> new Signature(0, 0);
            case SET_GLOBAL, ASSUME, CLEAR, ASSIGN, BRANCH, SWITCH -> new Signature(1, 0);
            case REQUIRE, EXPECT, PUSH, ROLL -> new Signature(2, 0);
            case STORE, EXPECT_ORDERED, SET_BYTE, NEED, ROOM -> new Signature(3, 0);
            case SET -> new Signature(4, 0);
            case COPY_BYTES -> new Signature(5, 0);
            case RETURN -> new Signature(within.resultTypes().size(), 0);
        };
    }

    private static Class<? extends Attribute> attributeOf(Op op) {
        return switch (op) {
            case LOAD, STORE -> Access.class;
            case GET_GLOBAL, SET_GLOBAL -> Global.class;
            case CALL, CHECK -> Function.class;
            case NATIVE, RUNTIME -> Attribute.Name.class;
            case REQUIRE -> Fault.class;
            case EXPECT, IS -> Kinds.class;
            case SWITCH -> Attribute.Keys.class;
            case READ, ASSIGN -> Variable.class;
            default -> Attribute.None.class;
        };
    }
}
