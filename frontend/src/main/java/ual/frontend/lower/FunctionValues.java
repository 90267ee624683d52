package ual.frontend.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import ual.frontend.tree.Contract;
import ual.frontend.tree.Dialect;
import ual.frontend.tree.Function;
import ual.frontend.tree.Local;
import ual.ir.Attribute;
import ual.ir.Constant;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Type;
import ual.ir.Value;

/**
 * Functions as values.
 *
 * <p>A function keeps its exact signature, and takes what it captures as its first parameters. A value names a thunk,
 * which unpacks the closure and calls the function. All thunks have one signature: the closure, the location of the call
 * if any value needs it, and the arguments in the shape that the {@link Survey} found. A {@code local function} that
 * calls itself does not keep itself in its closure: the closure is at hand wherever the function is called.
 */
final class FunctionValues {
    private interface ThunkBody {
        ValueList call(Frame frame, Operand closure, ValueList arguments);
    }

    private final Program program;
    private final Survey survey;
    private final Map<Function, Integer> codes = new HashMap<>();
    private final Map<String, Integer> libraryCodes = new HashMap<>();
    private final SortedMap<Integer, Global> shared = new TreeMap<>();

    FunctionValues(Program program, Survey survey) {
        this.program = program;
        this.survey = survey;
    }

    Operand of(Frame frame, Function function) {
        if (function.contract().is(Contract.Trait.INLINE)
                && !function.captures().isEmpty()) {
            return specialised(frame, function);
        }
        int number = code(frame.linker(), function);
        if (function.captures().isEmpty()) {
            return shared(frame.code(), number, function.toString());
        }
        List<Operand> operands = new ArrayList<>(List.of(Constant.of(number)));
        for (Local capture : function.captures()) {
            if (!function.equals(survey.boundFunction(capture))) {
                operands.add(frame.capture(capture));
            }
        }
        return frame.code().dynamic(Op.NEW_FUNCTION, operands);
    }

    /** An inline closure gets a code for each place where it is made, with the constants that it captures built in. */
    private Operand specialised(Frame frame, Function function) {
        List<Operand> captures =
                function.captures().stream().map(frame::capture).toList();
        Constant number = Constant.of(program.functionValues().size());
        addThunk(frame.linker(), function.toString(), (inside, closure, arguments) -> {
            List<Operand> known = new ArrayList<>();
            for (Operand capture : captures) {
                known.add(
                        capture instanceof Constant
                                ? capture
                                : inside.code().dynamic(Op.CAPTURE, closure, number, Constant.of(known.size())));
            }
            return inside.expand(function, known, arguments);
        });
        List<Operand> operands = new ArrayList<>(List.of(number));
        operands.addAll(captures);
        return frame.code().dynamic(Op.NEW_FUNCTION, operands);
    }

    Operand ofLibrary(Frame frame, Function function) {
        int number = libraryCodes.computeIfAbsent(
                function.toString(),
                name -> addThunk(
                        frame.linker(),
                        function.spelling(),
                        (inside, closure, arguments) -> new LibraryCalls(inside).call(function, arguments)));
        return shared(frame.code(), number, function.spelling());
    }

    /** A function that captures nothing is one value, which the entry makes. */
    private Operand shared(Code code, int number, String name) {
        Global global = shared.computeIfAbsent(number, n -> program.addGlobal(name + ".value", Type.ANY, Constant.NIL));
        return code.builder().value(Type.ANY, Op.GET_GLOBAL, global);
    }

    void createShared(Code entry) {
        shared.forEach((number, global) ->
                entry.builder().emit(Op.SET_GLOBAL, global, entry.dynamic(Op.NEW_FUNCTION, Constant.of(number))));
    }

    /** The first arguments of a direct call of the function whose closure that is. */
    List<Operand> unpack(Frame frame, Function function, Operand closure) {
        List<Operand> captures = new ArrayList<>();
        int kept = 0;
        for (Local capture : function.captures()) {
            if (function.equals(survey.boundFunction(capture))) {
                captures.add(closure);
            } else {
                Constant number = Constant.of(code(frame.linker(), function));
                captures.add(frame.code().dynamic(Op.CAPTURE, closure, number, Constant.of(kept++)));
            }
        }
        return captures;
    }

    private int code(Linker linker, Function function) {
        return codes.computeIfAbsent(
                function,
                f -> addThunk(
                        linker,
                        f.toString(),
                        (frame, closure, arguments) -> frame.calls().direct(f, unpack(frame, f, closure), arguments)));
    }

    private int addThunk(Linker linker, String name, ThunkBody body) {
        int number = program.functionValues().size();
        ual.ir.Function thunk = program.addFunction(name + ".thunk");
        program.functionValues().put(number, thunk);
        Operand closure = thunk.entry().addParameter(Type.ANY, "closure");
        Operand location = survey.valuesTakeLocation() ? thunk.entry().addParameter(Type.I32, "at") : Code.CANNOT_FAULT;
        List<Operand> arguments = new ArrayList<>();
        for (Type type : survey.valueArguments().types(Type.ANY)) {
            arguments.add(thunk.entry().addParameter(type, ""));
        }
        thunk.resultTypes().addAll(survey.valueResults().types(Type.ANY));
        linker.later(() -> {
            Frame frame = new Frame(linker, thunk, Dialect.USER);
            frame.code().setSite(location);
            frame.leave(body.call(frame, closure, ValueList.decode(survey.valueArguments(), arguments)));
            frame.code().finish();
        });
        return number;
    }

    /** Calls a value, which may turn out not to be a function. */
    ValueList apply(Frame frame, Operand callee, ValueList arguments) {
        Code code = frame.code();
        frame.loseControl();
        code.expect(callee, Kinds.of(Kind.FUNCTION));
        if (!survey.hasFunctionValues()) {
            code.emit(Op.UNREACHABLE);
            return ValueList.EMPTY;
        }
        List<Operand> operands = new ArrayList<>(List.of(callee));
        if (survey.valuesTakeLocation()) {
            operands.add(code.hasSite() ? code.site() : Code.CANNOT_FAULT);
        }
        operands.addAll(arguments.encode(code, survey.valueArguments()));
        Instruction apply = code.builder().emit(Op.APPLY, Attribute.NONE, operands);
        for (Type type : survey.valueResults().types(Type.ANY)) {
            apply.addResult(new Value(type));
        }
        return ValueList.decode(survey.valueResults(), apply.results());
    }
}
