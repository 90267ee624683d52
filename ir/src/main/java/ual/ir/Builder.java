package ual.ir;

import java.util.List;
import java.util.function.Supplier;

/** Appends instructions to a block. What follows the end of a block goes to a new, unreachable one. */
public final class Builder {
    private final Function function;
    private Block block;
    private Place place = Place.NOWHERE;

    public Builder(Function function, Block block) {
        this.function = function;
        this.block = block;
    }

    public Function function() {
        return function;
    }

    public Block block() {
        return block;
    }

    public void moveTo(Block next) {
        block = next;
    }

    public Place place() {
        return place;
    }

    public void setPlace(Place place) {
        this.place = place;
    }

    public Instruction append(Instruction instruction) {
        if (block.isEnded()) {
            block = function.addBlock();
        }
        block.instructions().add(instruction);
        return instruction;
    }

    public Instruction emit(Op op, Attribute attribute, List<? extends Operand> operands) {
        return append(new Instruction(op, attribute, operands, place));
    }

    public Instruction emit(Op op, Attribute attribute, Operand... operands) {
        return emit(op, attribute, List.of(operands));
    }

    public Instruction emit(Op op, Operand... operands) {
        return emit(op, Attribute.NONE, operands);
    }

    public Value value(Type type, Op op, Attribute attribute, Operand... operands) {
        return emit(op, attribute, operands).addResult(new Value(type));
    }

    /** An operation that gives an integer. */
    public Value integer(Op op, Operand... operands) {
        return value(Type.I32, op, Attribute.NONE, operands);
    }

    /** An operation that gives a value of any kind. */
    public Value dynamic(Op op, Operand... operands) {
        return value(Type.ANY, op, Attribute.NONE, operands);
    }

    public List<Value> call(Function callee, List<? extends Operand> arguments) {
        Instruction call = emit(Op.CALL, callee, arguments);
        for (Type type : callee.resultTypes()) {
            call.addResult(new Value(type));
        }
        return call.results();
    }

    public Value read(Variable variable) {
        return value(variable.type(), Op.READ, variable);
    }

    public void assign(Variable variable, Operand value) {
        emit(Op.ASSIGN, variable, value);
    }

    public void jump(Block target, Operand... arguments) {
        jump(target, List.of(arguments));
    }

    public void jump(Block target, List<? extends Operand> arguments) {
        emit(Op.JUMP).edges().add(new Edge(target, arguments));
    }

    public void branch(Operand condition, Block ifTrue, Block ifFalse) {
        emit(Op.BRANCH, condition).edges().addAll(List.of(Edge.to(ifTrue), Edge.to(ifFalse)));
    }

    /** Builds {@code if condition then body end}. */
    public void when(Operand condition, Runnable body) {
        choose(
                condition,
                () -> {
                    body.run();
                    return List.of();
                },
                List::of);
    }

    /** Builds an if and an else that give equally many values, and gives the values where they meet. */
    public List<Operand> choose(Operand condition, Supplier<List<Operand>> ifTrue, Supplier<List<Operand>> ifFalse) {
        if (condition instanceof Constant.Int known) {
            return known.value() != 0 ? ifTrue.get() : ifFalse.get();
        }
        Block yes = function.addBlock();
        Block no = function.addBlock();
        Block join = new Block();
        branch(condition, yes, no);
        block = yes;
        List<Operand> first = ifTrue.get();
        jump(join, first);
        block = no;
        List<Operand> second = ifFalse.get();
        jump(join, second);
        for (int i = 0; i < first.size(); i++) {
            boolean isInteger = first.get(i).type() != Type.ANY && second.get(i).type() != Type.ANY;
            join.addParameter(isInteger ? Type.I32 : Type.ANY, "");
        }
        function.blocks().add(join);
        block = join;
        return List.copyOf(join.parameters());
    }
}
