package ual.frontend.resolve;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Wording;
import ual.frontend.source.Span;
import ual.frontend.syntax.Node;
import ual.frontend.syntax.Statement;
import ual.frontend.tree.Builtin;
import ual.frontend.tree.Contract;
import ual.frontend.tree.Expr;
import ual.frontend.tree.StackWord;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.Values;
import ual.ir.Assembly;

/** Resolves the expressions of one function. What has an error becomes a stand-in, about which nothing is known. */
final class ExpressionResolver {
    private final PackageScope scope;
    private final BodyResolver body;
    private final Names names;
    private final WordResolver words;

    ExpressionResolver(PackageScope scope, BodyResolver body) {
        this.scope = scope;
        this.body = body;
        this.names = new Names(scope);
        this.words = new WordResolver(scope, names, this, body);
    }

    WordResolver words() {
        return words;
    }

    static Expr standIn(Span at) {
        return new Expr.Varargs(at);
    }

    Values values(List<Node> nodes) {
        List<Expr> fixed = all(nodes);
        int last = nodes.size() - 1;
        if (last >= 0
                && fixed.get(last) instanceof Expr.Multiple rest
                && !(nodes.get(last) instanceof Node.Parenthesised)) {
            return new Values(List.copyOf(fixed.subList(0, last)), rest);
        }
        return new Values(fixed, null);
    }

    List<Expr> all(List<Node> nodes) {
        List<Expr> resolved = new ArrayList<>(nodes.size());
        for (Node node : nodes) {
            resolved.add(value(node));
        }
        return resolved;
    }

    Expr value(Node node) {
        if (words.isWord(node)) {
            return words.value(node);
        } else if (node instanceof Node.Leaf leaf) {
            return leaf.value();
        } else if (node instanceof Node.Variable variable) {
            return body.use(variable.local(), variable.at());
        } else if (node instanceof Node.Name name) {
            return Objects.requireNonNullElse(names.value(name), standIn(name.at()));
        } else if (node instanceof Node.Parenthesised parenthesised) {
            return value(parenthesised.inner());
        } else if (node instanceof Node.Unary unary) {
            return new Expr.Unary(unary.op(), value(unary.operand()), unary.at());
        } else if (node instanceof Node.Chain chain) {
            return chain(chain);
        } else if (node instanceof Node.Logical logical) {
            List<Expr> operands = all(logical.operands());
            return logical.isAnd() ? new Expr.And(operands, logical.at()) : new Expr.Or(operands, logical.at());
        } else if (node instanceof Node.Index index) {
            return new Expr.Index(value(index.container()), value(index.key()), index.at());
        } else if (node instanceof Node.Member member) {
            return member(member);
        } else if (node instanceof Node.Call call) {
            return call(call);
        } else if (node instanceof Node.MethodCall call) {
            return methodCall(call);
        } else if (node instanceof Node.ArrayLiteral array) {
            return new Expr.NewArray(values(array.elements()), array.at());
        } else if (node instanceof Node.TableLiteral table) {
            return table(table);
        } else if (node instanceof Node.FunctionLiteral literal) {
            return body.innerFunction(literal, null);
        }
        Node.Consider consider = (Node.Consider) node;
        return new Expr.Consider(
                value(consider.subject()), handler(consider.ifOk()), handler(consider.ifErr()), consider.at());
    }

    private Expr chain(Node.Chain chain) {
        Expr first = value(chain.first());
        List<Expr.Link> links = new ArrayList<>();
        for (Node.Link link : chain.links()) {
            links.add(new Expr.Link(link.op(), value(link.operand()), link.at()));
        }
        return new Expr.Chain(first, links);
    }

    private Expr member(Node.Member member) {
        String owner = names.packageOf(member.container());
        if (owner != null) {
            return Objects.requireNonNullElse(names.member(owner, member), standIn(member.at()));
        }
        Expr container = value(member.container());
        if (container instanceof Expr.SharedStack) {
            return noSuchWord(member.name(), member.at());
        }
        return new Expr.Index(container, new Expr.Str(member.name(), member.at()), member.at());
    }

    private Expr noSuchWord(String name, Span at) {
        scope.report(
                StackWord.named(name) != null
                        ? Diagnostic.error(at, Wording.quote(name) + " is a method of the stack, not a field")
                                .withHint("call it: `" + name + "()`")
                        : Diagnostic.error(at, "a stack has no word " + Wording.quote(name))
                                .withHint(Wording.didYouMean(name, StackWord.methods())));
        return standIn(at);
    }

    /** The variable, field or element that an assignment stores into, or null if that has been reported. */
    Expr.@Nullable Target target(Node node) {
        Expr resolved = value(node);
        boolean elsewhere = scope.layer != null
                && node instanceof Node.Member
                && resolved instanceof Expr.GlobalVariable variable
                && !variable.global().reassigned();
        if (resolved instanceof Expr.Target target && !elsewhere) {
            return target;
        }
        if (!(resolved instanceof Expr.Varargs)) {
            scope.report(
                    Diagnostic.error(resolved.at(), Wording.quote(resolved.at().text()) + " cannot be assigned to")
                            .withHint("the members of the library are fixed"));
        }
        return null;
    }

    private Expr call(Node.Call call) {
        Builtin builtin = call.callee() instanceof Node.Member member ? names.builtin(member) : null;
        if (builtin != null && builtin.makesBlock()) {
            return new MemoryBlocks(scope).call(builtin, all(call.arguments()), call.at());
        }
        if (call.callee() instanceof Node.Member member && isWordOfValue(member)) {
            return wordCall(value(member.container()), member.name(), false, values(call.arguments()), call.at());
        }
        Expr callee = callee(call.callee());
        Values arguments = values(call.arguments());
        if (callee instanceof Expr.Library library
                && library.function().contract().indexOf(Contract.Role.FORMAT) == 0) {
            Diagnostic mismatch = Formats.check(arguments);
            if (mismatch != null) {
                scope.report(mismatch);
            }
        }
        boolean named = call.callee() instanceof Node.Member && !(callee instanceof Expr.Index);
        return new Expr.Call(callee, arguments, named ? callee.at() : call.at());
    }

    boolean isWordOfValue(Node.Member member) {
        return StackWord.named(member.name()) != null && names.packageOf(member.container()) == null;
    }

    Expr callee(Node node) {
        Expr self = node instanceof Node.Variable variable ? body.selfCall(variable.local(), variable.at()) : null;
        return self != null ? self : value(node);
    }

    private Expr methodCall(Node.MethodCall call) {
        String owner = names.packageOf(call.receiver());
        if (owner != null) {
            scope.report(Diagnostic.error(call.at(), "a package's member is reached with a dot")
                    .withHint("write " + Wording.quote(owner + "." + call.name())));
            return standIn(call.at());
        }
        return wordCall(value(call.receiver()), call.name(), true, values(call.arguments()), call.at());
    }

    private Expr wordCall(Expr receiver, String name, boolean colon, Values arguments, Span at) {
        if (!(receiver instanceof Expr.SharedStack)) {
            return new Expr.MethodCall(
                    receiver, name, colon, colon ? names.predeclared("string", name) : null, arguments, at);
        }
        StackWord word = StackWord.named(name);
        return word == null ? noSuchWord(name, at) : words.apply(receiver, word, arguments, at);
    }

    /** An assignment of the slots that are written, from a call with those that are read. */
    Stmt assembly(Statement.InlineAssembly inline) {
        if (names.packageOf(inline.owner()) == null && names.value(inline.owner()) != null) {
            scope.report(Diagnostic.error(
                    inline.at(), "inline assembly needs the package `asm`, which your own `asm` hides"));
        }
        List<Expr> inputs = new ArrayList<>();
        List<Expr.Target> outputs = new ArrayList<>();
        for (int i = 0; i < inline.variables().size(); i++) {
            Assembly.Slot slot = inline.assembly().slots().get(i);
            Node variable = inline.variables().get(i);
            Expr value = variable instanceof Node.Name name ? names.value(name) : value(variable);
            if (value != null && slot.isRead()) {
                inputs.add(value);
            }
            if (value instanceof Expr.Target target && slot.isWritten()) {
                outputs.add(target);
            }
        }
        Expr.InlineAssembly callee = new Expr.InlineAssembly(inline.assembly(), inline.at());
        scope.resolution.inlineAssembly().add(callee);
        Expr.Call call = new Expr.Call(callee, new Values(inputs, null), inline.at());
        return outputs.isEmpty()
                ? new Stmt.Evaluate(call)
                : new Stmt.Assign(outputs, new Values(List.of(), call), inline.at());
    }

    private Expr table(Node.TableLiteral table) {
        List<Expr.Field> fields = new ArrayList<>();
        int position = 1;
        for (int i = 0; i < table.fields().size(); i++) {
            Node.Field field = table.fields().get(i);
            Expr key = field.key() == null ? null : value(field.key());
            Values value = values(List.of(field.value()));
            if (key == null && value.rest() != null && i == table.fields().size() - 1) {
                return new Expr.NewTable(fields, value.rest(), position, table.at());
            }
            Expr one = value.rest() != null ? value.rest() : value.fixed().get(0);
            fields.add(
                    key == null
                            ? new Expr.Field(new Expr.Int(position++, one.at()), one, one.at())
                            : new Expr.Field(key, one, key.at()));
        }
        return new Expr.NewTable(fields, null, position, table.at());
    }

    private Expr.@Nullable Handler handler(Node.@Nullable Handler handler) {
        if (handler == null) {
            return null;
        }
        List<Stmt> statements = body.block(handler.body());
        Node written = handler.result();
        Expr result = new Expr.Nil(handler.at());
        if (written != null && handler.called()) {
            Values argument = Values.of(new Expr.LocalVariable(handler.value(), handler.at()));
            result = new Expr.Call(value(written), argument, handler.at());
        } else if (written != null && words.isWord(written) && !words.givesValue(written)) {
            statements.add(words.statement(written));
        } else if (written != null) {
            result = value(written);
        }
        return new Expr.Handler(handler.value(), statements, result);
    }
}
