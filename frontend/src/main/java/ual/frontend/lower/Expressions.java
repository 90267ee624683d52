package ual.frontend.lower;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Failure;
import ual.frontend.tree.BinaryOp;
import ual.frontend.tree.Builtin;
import ual.frontend.tree.Dialect;
import ual.frontend.tree.Expr;
import ual.frontend.tree.UnaryOp;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Variable;

/** Lowers expressions, as values or as branches. */
final class Expressions {
    /** A longer chain of {@code ..} is joined in groups, or all its operands would be alive at once. */
    private static final int MOST_PIECES = 16;

    private static final Kinds COUNTABLE = Kinds.of(Kind.STRING, Kind.ARRAY, Kind.TABLE, Kind.STACK);
    private static final Kinds JOINABLE = Kinds.of(Kind.STRING, Kind.INTEGER);

    private final Frame frame;
    private final Code code;

    Expressions(Frame frame) {
        this.frame = frame;
        this.code = frame.code();
    }

    Operand value(Expr expression) {
        if (expression instanceof Expr.Int literal) {
            return Constant.of(literal.value());
        } else if (expression instanceof Expr.LocalVariable variable) {
            return frame.read(variable.local());
        } else if (expression instanceof Expr.Chain chain) {
            return chain(chain);
        } else if (expression instanceof Expr.Multiple multiple) {
            return frame.calls().multiple(multiple, 1).get(code, 0);
        } else if (expression instanceof Expr.GlobalVariable variable) {
            return frame.read(variable.global());
        } else if (expression instanceof Expr.Index index) {
            return index(index);
        } else if (expression instanceof Expr.Str literal) {
            boolean isRaw = code.dialect() == Dialect.RAW;
            return isRaw ? frame.linker().text(literal.bytes()) : new Constant.Text(literal.bytes());
        } else if (expression instanceof Expr.Unary unary) {
            return unary(unary);
        } else if (expression instanceof Expr.And all) {
            return shortCircuit(all.operands(), false);
        } else if (expression instanceof Expr.Or any) {
            return shortCircuit(any.operands(), true);
        } else if (expression instanceof Expr.Nil) {
            return code.nil();
        } else if (expression instanceof Expr.Intrinsic intrinsic) {
            return new Intrinsics(frame).symbol(intrinsic);
        } else if (expression instanceof Expr.Absent) {
            throw Failure.at(
                    expression.at(), "the board has no `" + expression.at().text() + "`");
        } else if (code.dialect() == Dialect.RAW) {
            throw Failure.at(expression.at(), "the raw dialect has only integers");
        }
        return object(expression);
    }

    private Operand object(Expr expression) {
        if (expression instanceof Expr.SharedStack stack) {
            return stack.isReturnStack() ? Constant.NamedStack.RETURN : Constant.NamedStack.DATA;
        } else if (expression instanceof Expr.Word word) {
            Operand stack = value(word.stack());
            ValueList arguments = frame.calls().values(word.arguments(), Calls.ALL);
            code.at(word.at());
            code.expect(stack, Kinds.of(Kind.STACK));
            return new Words(frame, stack)
                    .apply(word.word(), arguments, !word.arguments().isEmpty());
        } else if (expression instanceof Expr.NewArray array) {
            ValueList elements = frame.calls().values(array.elements(), Calls.ALL);
            code.at(array.at());
            return elements.toArray(code);
        } else if (expression instanceof Expr.NewTable table) {
            return table(table);
        } else if (expression instanceof Expr.FunctionValue function) {
            return frame.linker().functionValues().of(frame, function.function());
        } else if (expression instanceof Expr.Library library) {
            return frame.linker().functionValues().ofLibrary(frame, library.function());
        } else if (expression instanceof Expr.Buffer buffer) {
            return block(buffer, "buffer.line" + buffer.at().line());
        }
        return consider((Expr.Consider) expression);
    }

    /** The first name that a block is given stays. */
    Operand block(Expr.Buffer buffer, String name) {
        return frame.linker().block(buffer.at(), () -> dataOf(buffer, name));
    }

    private Data dataOf(Expr.Buffer buffer, String name) {
        Data.Section section = buffer.contents().isEmpty() ? Data.Section.ZEROED : Data.Section.INITIALISED;
        Data data = frame.linker().program().addData(name, section, buffer.size(), buffer.alignment());
        if (section == Data.Section.INITIALISED) {
            data.setContents(buffer.contents().getBytes(StandardCharsets.ISO_8859_1));
        }
        data.fixAt(buffer.address());
        return data;
    }

    /** Ends the block by going one way if the expression is true, and the other if not. */
    void branch(Expr condition, Block ifTrue, Block ifFalse) {
        if (condition instanceof Expr.Unary unary && unary.op() == UnaryOp.NOT) {
            branch(unary.operand(), ifFalse, ifTrue);
        } else if (condition instanceof Expr.And all) {
            branchOnEach(all.operands(), false, ifTrue, ifFalse);
        } else if (condition instanceof Expr.Or any) {
            branchOnEach(any.operands(), true, ifTrue, ifFalse);
        } else {
            code.branch(value(condition), ifTrue, ifFalse);
        }
    }

    private void branchOnEach(List<Expr> operands, boolean stopsAtTrue, Block ifTrue, Block ifFalse) {
        for (Expr operand : operands.subList(0, operands.size() - 1)) {
            Block next = code.newBlock();
            branch(operand, stopsAtTrue ? ifTrue : next, stopsAtTrue ? next : ifFalse);
            if (!code.enter(next)) {
                return;
            }
        }
        branch(operands.get(operands.size() - 1), ifTrue, ifFalse);
    }

    private Operand shortCircuit(List<Expr> operands, boolean stopsAtTrue) {
        Variable result = new Variable("", code.valueType());
        Block join = code.newBlock();
        boolean hasBranched = false;
        for (Expr operand : operands.subList(0, operands.size() - 1)) {
            if (stopsAtTrue && operand instanceof Expr.And all) {
                // In `c and a or b`, a false c is never the result.
                Block next = code.newBlock();
                Block last = code.newBlock();
                branchOnEach(all.operands().subList(0, all.operands().size() - 1), false, last, next);
                if (code.enter(last)) {
                    Operand value = value(all.operands().get(all.operands().size() - 1));
                    code.builder().assign(result, value);
                    code.branch(value, join, next);
                }
                hasBranched = true;
                if (!code.enter(next)) {
                    code.enter(join);
                    return code.builder().read(result);
                }
                continue;
            }
            Operand value = value(operand);
            if (value instanceof Constant known) {
                if (Code.isTrue(known) == stopsAtTrue) {
                    return hasBranched ? meet(result, value, join) : value;
                }
            } else {
                Block next = code.newBlock();
                code.builder().assign(result, value);
                code.branch(value, stopsAtTrue ? join : next, stopsAtTrue ? next : join);
                code.enter(next);
                hasBranched = true;
            }
        }
        Operand last = value(operands.get(operands.size() - 1));
        return hasBranched ? meet(result, last, join) : last;
    }

    private Operand meet(Variable result, Operand last, Block join) {
        code.builder().assign(result, last);
        code.jump(join);
        code.enter(join);
        return code.builder().read(result);
    }

    private Operand unary(Expr.Unary unary) {
        Operand operand = value(unary.operand());
        code.at(unary.at());
        return switch (unary.op()) {
            case NEGATE -> code.binary(BinaryOp.SUB, Constant.ZERO, operand);
            case COMPLEMENT -> code.binary(BinaryOp.XOR, operand, Constant.of(-1));
            case NOT -> code.not(operand);
            case LENGTH -> {
                code.expect(operand, COUNTABLE);
                yield code.length(operand);
            }
        };
    }

    private Operand chain(Expr.Chain chain) {
        if (chain.links().get(0).op() == BinaryOp.CONCAT) {
            return concatenation(chain);
        }
        Operand test = typeTest(chain);
        if (test != null) {
            return test;
        }
        Operand result = value(chain.first());
        for (Expr.Link link : chain.links()) {
            Operand right = value(link.operand());
            code.at(link.at());
            result = code.binary(link.op(), result, right);
        }
        return result;
    }

    /** Lowers {@code type(x) == "number"} to a test of the kind, which inference can follow. */
    private @Nullable Operand typeTest(Expr.Chain chain) {
        Expr.Link link = chain.links().get(0);
        if (chain.links().size() == 1
                && (link.op() == BinaryOp.EQ || link.op() == BinaryOp.NE)
                && link.operand() instanceof Expr.Str name
                && chain.first() instanceof Expr.Call call
                && call.isOf(Builtin.TYPE)) {
            Kinds named = LibraryCalls.kindsNamed(name.bytes());
            Operand subject = frame.calls().values(call.arguments(), 1).get(code, 0);
            return code.is(subject, link.op() == BinaryOp.EQ ? named : Kinds.ALL.without(named));
        }
        return null;
    }

    private Operand concatenation(Expr.Chain chain) {
        List<Operand> pieces = new ArrayList<>(List.of(value(chain.first())));
        for (Expr.Link link : chain.links()) {
            Operand piece = value(link.operand());
            code.at(link.at());
            if (pieces.size() == 1) {
                code.expect(pieces.get(0), JOINABLE);
            }
            code.expect(piece, JOINABLE);
            pieces.add(piece);
            if (pieces.size() == MOST_PIECES) {
                pieces = new ArrayList<>(List.of(join(pieces)));
            }
        }
        return join(pieces);
    }

    private Operand join(List<Operand> pieces) {
        Formats formats = new Formats(frame);
        pieces.replaceAll(piece -> formats.toText(piece, "text.OfJoinable"));
        return formats.join(pieces);
    }

    private Operand index(Expr.Index index) {
        Operand container = value(index.container());
        Operand key = value(index.key());
        code.at(index.at());
        if (container instanceof Constant.Text) {
            return code.integer(Op.GET, container, key, code.location());
        }
        return code.dynamic(Op.GET, container, key, code.location());
    }

    /** The leading fields with distinct literal names are made with the table, as storing them cannot fault. */
    private Operand table(Expr.NewTable literal) {
        List<Operand> named = new ArrayList<>();
        Set<String> names = new HashSet<>();
        List<Expr.Field> fields = literal.fields();
        int done = 0;
        while (done < fields.size() && fields.get(done).key() instanceof Expr.Str name && names.add(name.bytes())) {
            named.add(new Constant.Text(name.bytes()));
            named.add(value(fields.get(done++).value()));
        }
        code.at(literal.at());
        Operand table = code.dynamic(Op.NEW_TABLE, named);
        for (Expr.Field field : fields.subList(done, fields.size())) {
            Operand key = value(field.key());
            Operand value = value(field.value());
            code.at(field.at());
            code.emit(Op.SET, table, key, value, code.location());
        }
        if (literal.rest() != null) {
            Operand firstKey = Constant.of(literal.restKey());
            frame.calls()
                    .multiple(literal.rest(), Calls.ALL)
                    .forEach(code, (i, value) -> code.setElement(table, code.arithmetic(Op.ADD, i, firstKey), value));
        }
        return table;
    }

    private Operand consider(Expr.Consider consider) {
        Operand subject = value(consider.subject());
        frame.loseControl();
        code.at(consider.at());
        code.expect(subject, Kinds.of(Kind.TABLE));
        Variable result = new Variable("", code.valueType());
        Block hasError = code.newBlock();
        Block failed = code.newBlock();
        Block notFailed = code.newBlock();
        Block succeeded = code.newBlock();
        Block join = code.newBlock();
        code.builder().assign(result, Constant.NIL);
        Operand error = code.element(subject, new Constant.Text("Err"));
        code.branch(error, hasError, notFailed);
        code.enter(hasError);
        code.branch(code.equality(false, error, new Constant.Text("")), failed, notFailed);
        code.enter(notFailed);
        Operand value = code.element(subject, new Constant.Text("Ok"));
        code.branch(code.is(value, Kinds.NIL), join, succeeded);
        code.enter(succeeded);
        handle(consider.ifOk(), value, result);
        code.jump(join);
        code.enter(failed);
        handle(consider.ifErr(), error, result);
        code.jump(join);
        code.enter(join);
        return code.builder().read(result);
    }

    private void handle(Expr.@Nullable Handler handler, Operand value, Variable result) {
        if (handler != null) {
            frame.declare(handler.value(), value);
            frame.statements().block(handler.body());
            if (code.isReachable()) {
                code.builder().assign(result, value(handler.result()));
            }
        }
    }
}
