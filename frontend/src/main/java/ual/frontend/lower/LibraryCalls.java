package ual.frontend.lower;

import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import ual.frontend.tree.Builtin;
import ual.frontend.tree.Contract;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.ir.Constant;
import ual.ir.Fault;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;

/**
 * Lowers calls of the library's public functions. The contract is kept at the call, where most of it folds away, so
 * the bodies can trust their arguments. A caller in the library that cannot fault is trusted too.
 */
final class LibraryCalls {
    private final Frame frame;
    private final Code code;

    LibraryCalls(Frame frame) {
        this.frame = frame;
        this.code = frame.code();
    }

    /** Whether it matters how many arguments there are. */
    static boolean counts(Contract contract) {
        return contract.variadic() || contract.builtin() == Builtin.NEW_ARRAY;
    }

    /** The kinds for which {@code type} gives that name: one, or none. */
    static Kinds kindsNamed(String typeName) {
        for (Kind kind : Kind.values()) {
            if (typeName.equals(kind == Kind.INTEGER ? "number" : kind.name().toLowerCase(Locale.ROOT))) {
                return Kinds.of(kind);
            }
        }
        return Kinds.NONE;
    }

    private static Kinds kindsOf(Contract.Terms terms) {
        Kinds kinds = Kinds.NONE;
        for (ual.frontend.tree.Kind kind : terms.kinds()) {
            kinds = kinds.union(kindsNamed(kind.typeName()));
        }
        return kinds;
    }

    ValueList call(Function function, ValueList all) {
        Contract contract = function.contract();
        List<Operand> arguments = all.first(code, contract.parameters().size());
        for (int i = 0; code.hasSite() && i < arguments.size(); i++) {
            code.demand(arguments.get(i), kindsOf(contract.parameters().get(i)));
        }
        if (code.hasSite() && !contract.is(Contract.Trait.FAULTS)) {
            requireRanges(contract, arguments);
        }
        for (int i = 0; code.isReachable() && i < arguments.size(); i++) {
            arguments.set(i, admit(contract.parameters().get(i), arguments.get(i)));
        }
        if (!code.isReachable()) {
            return ValueList.EMPTY;
        }
        if (contract.is(Contract.Trait.CALLS_BACK)) {
            frame.loseControl();
        }
        Builtin builtin = contract.builtin();
        ValueList results =
                builtin == null ? body(function, arguments, all) : builtin(builtin, function, arguments, all);
        if (contract.is(Contract.Trait.NEVER_RETURNS) && code.isReachable()) {
            code.emit(Op.UNREACHABLE);
        }
        return contract.results() == null ? results : ValueList.of(results.first(code, contract.resultCount()));
    }

    /** Done at each call, but once in its body for a function that is told the place anyway. */
    void requireRanges(Contract contract, List<Operand> arguments) {
        for (int i = 0; code.isReachable() && i < arguments.size(); i++) {
            Contract.Terms terms = contract.parameters().get(i);
            Operand argument = arguments.get(i);
            if (terms.least() > Integer.MIN_VALUE || terms.greatest() < Integer.MAX_VALUE) {
                Operand isInteger = terms.kinds().size() == 1 ? Constant.ONE : code.is(argument, Kinds.INTEGER);
                code.when(isInteger, () -> requireRange(argument, terms.least(), terms.greatest()));
            }
        }
    }

    private void requireRange(Operand integer, int least, int greatest) {
        boolean isBounded = greatest < Integer.MAX_VALUE;
        if (least != 0 || !isBounded) {
            code.require(Fault.BAD_ARGUMENT, code.arithmetic(Op.LE, Constant.of(least), integer));
        }
        if (isBounded) {
            code.require(
                    Fault.BAD_ARGUMENT, code.arithmetic(least == 0 ? Op.ULE : Op.LE, integer, Constant.of(greatest)));
        }
    }

    /** Gives an argument that has been checked, or its default. */
    private Operand admit(Contract.Terms terms, Operand given) {
        Kinds kinds = kindsOf(terms);
        Operand argument = kinds.equals(Kinds.INTEGER) ? code.asInteger(given) : given;
        if (kinds.overlaps(Kinds.of(Kind.FUNCTION)) && !kinds.equals(Kinds.ALL)) {
            // It may become a handler.
            frame.loseControl();
        }
        Expr fallback = terms.fallback();
        Operand admitted = fallback == null
                ? argument
                : orElse(argument, frame.expressions().value(fallback));
        code.noteGiven(admitted, given);
        return admitted;
    }

    private Operand orElse(Operand value, Operand ifNil) {
        return code.select(code.is(value, Kinds.NIL), () -> ifNil, () -> value);
    }

    private ValueList body(Function function, List<Operand> arguments, ValueList all) {
        ValueList rest = function.contract().variadic() ? all.skip(code, arguments.size()) : ValueList.EMPTY;
        return frame.calls().direct(frame.survey().forBoard(function), List.of(), rest.after(arguments));
    }

    private ValueList builtin(Builtin builtin, Function function, List<Operand> arguments, ValueList all) {
        Operand first = arguments.isEmpty() ? Constant.NIL : arguments.get(0);
        Formats formats = new Formats(frame);
        switch (builtin) {
            case PRINT -> formats.print(all);
            case WRITE -> formats.print(first);
            case PRINTF -> formats.printf(first, all.skip(code, 1));
            case ERROR -> formats.fail(first);
            default -> {
                return switch (builtin) {
                    case TYPE -> frame.calls().library("core.Type", arguments);
                    case TOSTRING -> ValueList.of(formats.toText(first, "text.Of"));
                    case SPRINTF -> ValueList.of(formats.sprintf(first, all.skip(code, 1)));
                    case NEW_ARRAY -> {
                        Operand hasFill = code.arithmetic(Op.LT, Constant.ONE, all.count(code));
                        Operand fill = code.select(hasFill, () -> arguments.get(1), () -> Constant.ZERO);
                        yield ValueList.of(code.dynamic(Op.NEW_ARRAY, first, fill));
                    }
                    case NEW_STACK ->
                        ValueList.of(
                                code.dynamic(Op.NEW_STACK, orElse(first, Constant.of(Constant.NamedStack.UNLIMITED))));
                    case CRITICAL ->
                        critical(() -> frame.linker().functionValues().apply(frame, first, ValueList.EMPTY));
                    default -> body(function, arguments, all);
                };
            }
        }
        return ValueList.EMPTY;
    }

    /** Lowers the body with interrupts off. */
    ValueList critical(Supplier<ValueList> body) {
        Operand earlier = frame.calls().library("interrupts.Disable");
        ValueList results = body.get();
        frame.calls().library("interrupts.Restore", earlier);
        return results;
    }
}
