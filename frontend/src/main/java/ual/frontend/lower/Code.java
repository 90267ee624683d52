package ual.frontend.lower;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Failure;
import ual.frontend.source.Span;
import ual.frontend.tree.BinaryOp;
import ual.frontend.tree.Dialect;
import ual.ir.Access;
import ual.ir.Arithmetic;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Fault;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Level;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.Variable;
import ual.ir.graph.SsaConstruction;

/**
 * Writes one function's instructions. It folds constants, leaves out the checks that an operand's definition answers,
 * and knows whether control can reach the current block.
 */
final class Code {
    /** The location of an access that cannot fault. */
    static final Constant CANNOT_FAULT = Constant.ZERO;

    private final Builder builder;
    private final Dialect dialect;
    private final Locations locations;
    private final Set<Block> reached;

    /** For an argument that a default may have replaced, what was written. */
    private final Map<Operand, Operand> asGiven;

    private final boolean isExpansion;
    private @Nullable Span span;

    /** The location of the user's code that is running; null in a function of the runtime that is not told it. */
    private @Nullable Operand site;

    Code(Function function, Dialect dialect, Locations locations) {
        this.builder = new Builder(function, function.entry());
        this.dialect = dialect;
        this.locations = locations;
        this.reached = new HashSet<>(Set.of(function.entry()));
        this.asGiven = new HashMap<>();
        this.isExpansion = false;
        this.site = dialect == Dialect.USER ? CANNOT_FAULT : null;
    }

    /** For the body of an inline function, all of which counts as being at the caller's place. */
    Code(Code caller, Dialect dialect) {
        this.builder = caller.builder;
        this.dialect = dialect;
        this.locations = caller.locations;
        this.reached = caller.reached;
        this.asGiven = caller.asGiven;
        this.isExpansion = true;
        this.site = caller.site;
    }

    Builder builder() {
        return builder;
    }

    Dialect dialect() {
        return dialect;
    }

    Type valueType() {
        return dialect == Dialect.RAW ? Type.I32 : Type.ANY;
    }

    Operand nil() {
        return dialect == Dialect.RAW ? Constant.ZERO : Constant.NIL;
    }

    void finish() {
        SsaConstruction.run(builder.function());
        if (dialect != Dialect.RAW) {
            IntegerTyping.run(builder.function());
        } else {
            builder.function().blocks().forEach(block -> block.instructions().forEach(this::requireRaw));
        }
    }

    private void requireRaw(Instruction instruction) {
        if (span != null
                && (!instruction.op().allowedAt(Level.MEMORY)
                        || Stream.concat(instruction.operands().stream(), instruction.results().stream())
                                .anyMatch(operand -> operand.type() == Type.ANY))) {
            throw Failure.at(
                    Span.ofLine(span.source(), instruction.place().line()), "the raw dialect has only integers");
        }
    }

    /** Says where the next instructions come from, and where they fault. */
    void at(Span where) {
        span = where;
        if (!isExpansion) {
            builder.setPlace(locations.place(where));
        }
        if (dialect == Dialect.USER) {
            site = Constant.of(locations.of(where));
        }
    }

    /** Where an operation of the language faults. The runtime's are trusted not to. */
    Operand location() {
        return dialect == Dialect.USER ? site() : CANNOT_FAULT;
    }

    boolean hasSite() {
        return site != null;
    }

    /** Where a fault is reported that the code asks for. */
    Operand site() {
        if (site == null) {
            throw Failure.at(span, "this may fault, so its function must declare `faults`");
        }
        return site;
    }

    void setSite(Operand location) {
        site = location;
    }

    Block newBlock() {
        return builder.function().addBlock();
    }

    boolean isReachable() {
        return reached.contains(builder.block()) && !builder.block().isEnded();
    }

    /** Goes on in that block, and says whether anything so far leads to it. */
    boolean enter(Block block) {
        builder.moveTo(block);
        return isReachable();
    }

    void jump(Block target) {
        if (isReachable()) {
            reached.add(target);
            builder.jump(target);
        }
    }

    void branch(Operand condition, Block ifTrue, Block ifFalse) {
        if (condition instanceof Constant known) {
            jump(isTrue(known) ? ifTrue : ifFalse);
        } else if (isReachable()) {
            reached.add(ifTrue);
            reached.add(ifFalse);
            builder.branch(condition, ifTrue, ifFalse);
        }
    }

    /** The targets are one for each key, then the default. */
    void dispatch(Operand integer, List<Integer> keys, List<Block> targets) {
        if (integer instanceof Constant.Int known) {
            int found = keys.indexOf(known.value());
            jump(targets.get(found < 0 ? keys.size() : found));
        } else if (isReachable()) {
            reached.addAll(targets);
            Instruction instruction = builder.emit(Op.SWITCH, new Attribute.Keys(keys), integer);
            targets.forEach(target -> instruction.edges().add(Edge.to(target)));
        }
    }

    static boolean isTrue(Constant constant) {
        return !constant.equals(Constant.NIL) && !constant.equals(Constant.ZERO);
    }

    void when(Operand condition, Runnable body) {
        either(condition, body, null);
    }

    void either(Operand condition, Runnable ifTrue, @Nullable Runnable ifFalse) {
        if (condition instanceof Constant known) {
            Runnable taken = isTrue(known) ? ifTrue : ifFalse;
            if (taken != null) {
                taken.run();
            }
            return;
        }
        Block yes = newBlock();
        Block join = newBlock();
        Block no = ifFalse == null ? join : newBlock();
        branch(condition, yes, no);
        enter(yes);
        ifTrue.run();
        jump(join);
        if (ifFalse != null) {
            enter(no);
            ifFalse.run();
            jump(join);
        }
        enter(join);
    }

    Operand select(Operand condition, Supplier<Operand> ifTrue, Supplier<Operand> ifFalse) {
        if (condition instanceof Constant known) {
            return isTrue(known) ? ifTrue.get() : ifFalse.get();
        }
        Variable result = new Variable("", valueType());
        either(condition, () -> builder.assign(result, ifTrue.get()), () -> builder.assign(result, ifFalse.get()));
        return builder.read(result);
    }

    /** Gives the value of the first of any number of alternatives whose condition is true. */
    final class Choice {
        private final Variable result = new Variable("", valueType());
        private final Block join = newBlock();

        void when(Operand condition, Supplier<Operand> value) {
            Code.this.when(condition, () -> {
                builder.assign(result, value.get());
                jump(join);
            });
        }

        Operand otherwise(Operand value) {
            when(Constant.ONE, () -> value);
            enter(join);
            return builder.read(result);
        }
    }

    /** A loop over the integers from {@code first} to just below {@code end}. */
    void count(Operand first, Operand end, Consumer<Operand> body) {
        Variable counter = new Variable("", Type.I32);
        Block test = newBlock();
        Block round = newBlock();
        Block exit = newBlock();
        builder.assign(counter, first);
        jump(test);
        enter(test);
        Operand index = builder.read(counter);
        branch(arithmetic(Op.LT, index, end), round, exit);
        enter(round);
        body.accept(index);
        builder.assign(counter, arithmetic(Op.ADD, index, Constant.ONE));
        jump(test);
        enter(exit);
    }

    void emit(Op op, Operand... operands) {
        builder.emit(op, operands);
    }

    Value integer(Op op, Operand... operands) {
        return builder.integer(op, operands);
    }

    Value dynamic(Op op, Operand... operands) {
        return builder.dynamic(op, operands);
    }

    Value dynamic(Op op, List<Operand> operands) {
        return builder.emit(op, Attribute.NONE, operands).addResult(new Value(Type.ANY));
    }

    /** An operation on integers, or an equality. */
    Operand arithmetic(Op op, Operand a, Operand b) {
        if (b instanceof Constant.Int right) {
            if (a instanceof Constant.Int left) {
                return Constant.of(Arithmetic.apply(op, left.value(), right.value()));
            }
            if (a instanceof Constant.Address address && (op == Op.ADD || op == Op.SUB)) {
                return address.plus(op == Op.ADD ? right.value() : -right.value());
            }
            if (right.value() == 0 && op == Op.ADD && a.type() != Type.ANY) {
                return a;
            }
        }
        return integer(op, a, b);
    }

    Operand arithmetic(Op op, Operand a) {
        return a instanceof Constant.Int known ? Constant.of(Arithmetic.apply(op, known.value())) : integer(op, a);
    }

    /** A value that is known to be an integer, in an integer's type. */
    Operand asInteger(Operand value) {
        return value.type() == Type.ANY ? integer(Op.COPY, value) : value;
    }

    /** The language's operator, other than {@code ..}, with its checks. */
    Operand binary(BinaryOp operator, Operand a, Operand b) {
        if (operator == BinaryOp.EQ || operator == BinaryOp.NE) {
            return equality(operator == BinaryOp.EQ, a, b);
        }
        if (operator.orders()) {
            return ordering(operator, a, b);
        }
        expect(a, Kinds.INTEGER);
        expect(b, Kinds.INTEGER);
        if (operator.divides()) {
            check(Fault.DIVISION_BY_ZERO, b);
        }
        Op op =
                switch (operator) {
                    case ADD -> Op.ADD;
                    case SUB -> Op.SUB;
                    case MUL -> Op.MUL;
                    case DIV -> Op.DIV;
                    case MOD -> Op.MOD;
                    case AND -> Op.AND;
                    case OR -> Op.OR;
                    case XOR -> Op.XOR;
                    case SHL -> Op.SHL;
                    case SHR -> Op.SHR;
                    default -> throw new IllegalArgumentException(operator + " is not arithmetic");
                };
        return arithmetic(op, a, b);
    }

    Operand equality(boolean wantsEqual, Operand a, Operand b) {
        if (a.equals(Constant.NIL) || b.equals(Constant.NIL)) {
            return is(a.equals(Constant.NIL) ? b : a, wantsEqual ? Kinds.NIL : Kinds.ALL.without(Kinds.NIL));
        }
        if (!kindsOf(a).overlaps(kindsOf(b)) || (a instanceof Constant.Text && b instanceof Constant.Text)) {
            return Constant.of(a.equals(b) == wantsEqual ? 1 : 0);
        }
        return arithmetic(wantsEqual ? Op.EQ : Op.NE, a, b);
    }

    private Operand ordering(BinaryOp operator, Operand a, Operand b) {
        Op op = operator == BinaryOp.LT || operator == BinaryOp.GT ? Op.LT : Op.LE;
        Operand low = operator == BinaryOp.LT || operator == BinaryOp.LE ? a : b;
        Operand high = operator == BinaryOp.LT || operator == BinaryOp.LE ? b : a;
        if (dialect != Dialect.USER) {
            return arithmetic(op, asInteger(low), asInteger(high));
        }
        if (a.type() == Type.ANY && b.type() == Type.ANY) {
            emit(Op.EXPECT_ORDERED, a, b, site());
        } else {
            expect(a, Kinds.INTEGER);
            expect(b, Kinds.INTEGER);
        }
        return arithmetic(op, low, high);
    }

    Operand not(Operand value) {
        if (value instanceof Constant known) {
            return Constant.of(isTrue(known) ? 0 : 1);
        }
        return value.type() == Type.ANY ? integer(Op.NOT, value) : integer(Op.EQ, value, Constant.ZERO);
    }

    /** What the operand's own type or definition says of it. */
    static Kinds kindsOf(Operand operand) {
        if (operand.type() != Type.ANY) {
            return Kinds.INTEGER;
        }
        if (operand instanceof Value value) {
            Instruction definition = value.definition();
            return switch (definition == null ? Op.COPY : definition.op()) {
                case NEW_ARRAY, BLANK_ARRAY, ARRAY_OF -> Kinds.of(Kind.ARRAY);
                case NEW_TABLE -> Kinds.of(Kind.TABLE);
                case NEW_STACK -> Kinds.of(Kind.STACK);
                case NEW_FUNCTION -> Kinds.of(Kind.FUNCTION);
                case NEW_STRING, CHARACTER, JOIN -> Kinds.STRING;
                default -> Kinds.ALL;
            };
        }
        if (operand instanceof Constant.Text) {
            return Kinds.STRING;
        }
        return operand instanceof Constant.NamedStack ? Kinds.of(Kind.STACK) : Kinds.NIL;
    }

    Operand is(Operand value, Kinds kinds) {
        Kinds known = kindsOf(value);
        if (kinds.contains(known) || !kinds.overlaps(known)) {
            return Constant.of(kinds.overlaps(known) ? 1 : 0);
        }
        return builder.value(Type.I32, Op.IS, kinds, value);
    }

    /** Checks the kind of a value in the user's code. */
    void expect(Operand value, Kinds kinds) {
        if (dialect == Dialect.USER) {
            demand(value, kinds);
        }
    }

    /** Checks the kind of a value in any dialect. */
    void demand(Operand value, Kinds kinds) {
        Kinds known = kindsOf(value);
        if (!kinds.contains(known)) {
            builder.emit(Op.EXPECT, kinds, value, site());
            if (!kinds.overlaps(known)) {
                emit(Op.UNREACHABLE);
            }
        }
    }

    /** Faults in the user's code unless the condition is true. */
    void check(Fault fault, Operand condition) {
        if (dialect == Dialect.USER) {
            require(fault, condition);
        }
    }

    /** Faults in any dialect unless the condition is true. */
    void require(Fault fault, Operand condition) {
        if (!(condition instanceof Constant known && isTrue(known))) {
            builder.emit(Op.REQUIRE, fault, condition, site());
            if (condition instanceof Constant) {
                emit(Op.UNREACHABLE);
            }
        }
    }

    Operand length(Operand container) {
        return container instanceof Constant.Text text
                ? Constant.of(text.bytes().length())
                : integer(Op.LENGTH, container);
    }

    /** An element or field that is known to be there to read. */
    Operand element(Operand container, Operand key) {
        return dynamic(Op.GET, container, key, CANNOT_FAULT);
    }

    void setElement(Operand container, Operand key, Operand value) {
        emit(Op.SET, container, key, value, CANNOT_FAULT);
    }

    Operand load(Access access, Operand address) {
        return builder.value(Type.I32, Op.LOAD, access, address, Constant.ZERO);
    }

    void store(Access access, Operand address, Operand value) {
        builder.emit(Op.STORE, access, address, Constant.ZERO, value);
    }

    /** A {@code NATIVE} or {@code RUNTIME} instruction. */
    List<Value> external(Op op, Attribute.Name name, List<Operand> arguments, int resultCount) {
        Instruction instruction = builder.emit(op, name, arguments);
        for (int i = 0; i < resultCount; i++) {
            instruction.addResult(new Value(Type.I32));
        }
        return instruction.results();
    }

    /** Calls a raw function that gives nothing. */
    void runtime(String name, Operand... arguments) {
        external(Op.RUNTIME, new Attribute.Name(name), List.of(arguments), 0);
    }

    void noteGiven(Operand admitted, Operand given) {
        if (admitted instanceof Value) {
            asGiven.put(admitted, given);
        }
    }

    boolean areGivenAlike(Operand a, Operand b) {
        return asGiven.getOrDefault(a, a).equals(asGiven.getOrDefault(b, b));
    }
}
