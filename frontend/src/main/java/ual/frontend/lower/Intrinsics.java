package ual.frontend.lower;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import ual.frontend.diagnostic.Failure;
import ual.frontend.diagnostic.Wording;
import ual.frontend.tree.Contract;
import ual.frontend.tree.Dialect;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Pattern;
import ual.frontend.tree.Values;
import ual.ir.Access;
import ual.ir.Attribute;
import ual.ir.Constant;
import ual.ir.Cpu;
import ual.ir.Data;
import ual.ir.Fault;
import ual.ir.Goal;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Type;

/** The members of {@code intrinsic}, which the manual's page on the runtime lists. */
final class Intrinsics {
    static final String SPREAD = "Spread";
    static final String WORKING = "Working";

    private final Frame frame;
    private final Code code;
    private final Linker linker;

    Intrinsics(Frame frame) {
        this.frame = frame;
        this.code = frame.code();
        this.linker = frame.linker();
    }

    Operand symbol(Expr.Intrinsic symbol) {
        Machine machine = linker.machine();
        return linker.symbol(symbol.name(), () -> switch (symbol.name()) {
            case "POINTER_BYTES" -> Constant.of(machine.pointerBytes());
            case "WORD_BYTES" -> Constant.of(machine.wordBytes());
            case "RAM_BYTES" -> Constant.of(machine.ramBytes());
            case "SIZE_MASK" -> Constant.of(machine.pointerBytes() == 2 ? 0xFFFF : 0xFFFFFF);
            case "SEPARATE_ROM" -> flag(machine.hasSeparateRom());
            case "HAS_MULTIPLIER" -> flag(machine.hasMultiplier());
            case "FOR_SPEED" -> flag(linker.settings().goal() == Goal.SPEED);
            case "INTERPRETED" -> Constant.ZERO;
            case "LAST_LOCATION" -> Constant.of(linker.locations().last());
            case "PATTERNS_MAY_BE_MALFORMED" -> flag(frame.survey().patternsMayBeMalformed());
            case "MOST_CHOICES" -> Constant.of(frame.survey().mostChoices(machine));
            case "PRINTS_ITEMS" -> flag(linker.locations().printsItems());
            case "EMBEDS_PIECES" ->
                flag(linker.settings().embeddedFiles().values().stream()
                        .anyMatch(file -> file.length() > pieceBytes()));
            case "HEAP" -> reserve("heap", Data.Section.HEAP, 0).address();
            case "HEAP_END" -> reserve("heapEnd", Data.Section.HEAP_END, 0).address();
            default -> throw misuse(symbol, "is not defined");
        });
    }

    private static Constant flag(boolean condition) {
        return Constant.of(condition ? 1 : 0);
    }

    private Data reserve(String name, Data.Section section, int size) {
        return linker.program().addData(name, section, size, linker.machine().wordBytes());
    }

    private Data scratch(String owner, int size) {
        Data data = reserve(owner + "scratch", Data.Section.SCRATCH, size);
        linker.program().workspace().add(data);
        return data;
    }

    private static Failure misuse(Expr.Intrinsic intrinsic, String complaint) {
        return Failure.at(intrinsic.at(), "`intrinsic." + intrinsic.name() + "` " + complaint);
    }

    ValueList call(Expr.Intrinsic callee, Values written, int wanted) {
        String name = callee.name();
        List<Expr> fixed = written.fixed();
        int least = name.equals("SetByte") ? 3 : name.matches("Handler|U(lt|le|shr)|(Poke|Store).*") ? 2 : 1;
        if (fixed.size() + (written.rest() == null ? 0 : 1) < least && !name.equals("Unreachable")) {
            throw misuse(callee, "is unknown, or needs " + Wording.count(least, "argument"));
        }
        if (name.equals("Native")) {
            String operation = literal(callee, fixed.isEmpty() ? callee : fixed.get(0));
            List<Operand> arguments = operands(new Values(fixed.subList(1, fixed.size()), written.rest()));
            code.at(callee.at());
            Attribute.Name label = new Attribute.Name(operation, frame.is(Contract.Trait.BARRIER));
            int results = wanted == Calls.ALL ? 1 : wanted;
            requireNative(callee, operation, arguments, results);
            return ValueList.of(code.external(Op.NATIVE, label, arguments, results));
        }
        if (name.equals("Handler")) {
            ual.frontend.tree.Function handler = named(callee, fixed.size() < 2 ? callee : fixed.get(1));
            if (!handler.parameters().isEmpty() || handler.variadic()) {
                throw misuse(callee, "needs a function without parameters");
            }
            linker.program().addHandler(literal(callee, fixed.get(0)), linker.function(handler, null));
            return ValueList.EMPTY;
        }
        if (name.equals("AtStart") && code.dialect() == Dialect.LIBRARY) {
            linker.starters().add(named(callee, fixed.get(0)));
            return ValueList.EMPTY;
        }
        if (name.equals("PatternsMayHold")) {
            return ValueList.of(flag(
                    fixed.stream().anyMatch(part -> frame.survey().patternsMayHold(literal(callee, part)))));
        }
        for (String verb : List.of("Load", "Store", "Rom", "Peek", "Poke")) {
            if (name.startsWith(verb)) {
                return access(callee, verb, written);
            }
        }
        List<Operand> arguments = operands(written);
        code.at(callee.at());
        if (name.equals(SPREAD)) {
            return ValueList.ofArray(code, arguments.get(0));
        }
        return act(name, arguments) ? ValueList.EMPTY : ValueList.of(compute(callee, arguments));
    }

    private void requireNative(Expr.Intrinsic callee, String name, List<Operand> arguments, int results) {
        Cpu cpu = linker.settings().sources().cpu();
        if (cpu == null) {
            return;
        }
        List<String> names = cpu.natives().stream().map(Cpu.Native::name).toList();
        if (!names.contains(name)) {
            throw misuse(callee, "has no " + Wording.quote(name) + " on this CPU, only " + String.join(", ", names));
        }
        Cpu.Native known = cpu.natives().get(names.indexOf(name));
        if (arguments.size() < known.leastArguments()
                || arguments.size() > known.mostArguments()
                || results > known.results()) {
            throw misuse(
                    callee,
                    "`" + name + "` takes "
                            + (known.leastArguments() < known.mostArguments() ? known.leastArguments() + " to " : "")
                            + Wording.count(known.mostArguments(), "argument") + " and gives "
                            + Wording.count(known.results(), "result"));
        }
        if (known.takesAddress() && !Type.U16.range().contains(constant(callee, arguments.get(0)))) {
            throw misuse(callee, "needs an address of 16 bits");
        }
    }

    /** One value from each expression. */
    private List<Operand> operands(Values written) {
        int count = written.fixed().size() + (written.rest() == null ? 0 : 1);
        return frame.calls().values(written, count).first(code, count);
    }

    private static String literal(Expr.Intrinsic callee, Expr argument) {
        if (argument instanceof Expr.Str text) {
            return text.bytes();
        }
        throw misuse(callee, "needs a string literal");
    }

    private static ual.frontend.tree.Function named(Expr.Intrinsic callee, Expr argument) {
        if (argument instanceof Expr.FunctionValue value) {
            return value.function();
        }
        throw misuse(callee, "needs the name of a function");
    }

    private ValueList access(Expr.Intrinsic callee, String verb, Values written) {
        boolean stores = verb.equals("Store") || verb.equals("Poke");
        int count = stores ? 2 : 1;
        List<Expr> fixed = written.fixed();
        boolean hasRegion = fixed.size() > count;
        List<Operand> operands = operands(hasRegion ? new Values(fixed.subList(0, count), null) : written);
        Type type =
                switch (callee.name().substring(verb.length())) {
                    case "8" -> Type.U8;
                    case "I8" -> Type.I8;
                    case "16" -> Type.U16;
                    case "I16" -> Type.I16;
                    case "32" -> Type.I32;
                    case "Pointer" -> linker.machine().pointerType();
                    default -> throw misuse(callee, "is unknown");
                };
        Access.Space plain = verb.equals("Rom") ? Access.Space.ROM : Access.Space.RAM;
        Access access = new Access(
                type,
                0,
                verb.equals("Peek") || verb.equals("Poke") ? Access.Space.VOLATILE : plain,
                hasRegion ? literal(callee, fixed.get(count)) : Access.ANYWHERE,
                type.range());
        code.at(callee.at());
        if (stores) {
            code.store(access, operands.get(0), operands.get(1));
            return ValueList.EMPTY;
        }
        return ValueList.of(code.load(access, operands.get(0)));
    }

    /** Lowers an intrinsic that gives nothing, if the name is one. */
    private boolean act(String name, List<Operand> arguments) {
        switch (name) {
            case "Unreachable" -> code.emit(Op.UNREACHABLE);
            case "Assume" -> code.emit(Op.ASSUME, arguments.get(0));
            case "CopyBytes" -> code.emit(Op.COPY_BYTES, arguments.toArray(Operand[]::new));
            case "SetByte" -> code.emit(Op.SET_BYTE, arguments.get(0), arguments.get(1), arguments.get(2));
            case "Require" -> code.require(Fault.BAD_ARGUMENT, arguments.get(0));
            case "RequireType" -> code.require(Fault.WRONG_TYPE, arguments.get(0));
            default -> {
                return false;
            }
        }
        return true;
    }

    private Operand compute(Expr.Intrinsic callee, List<Operand> arguments) {
        Operand a = arguments.get(0);
        Operand b = arguments.get(arguments.size() - 1);
        String owner = callee.at().fileName().replace(".ual", ".");
        return switch (callee.name()) {
            case "Ult" -> code.arithmetic(Op.ULT, a, b);
            case "Ule" -> code.arithmetic(Op.ULE, a, b);
            case "Ushr" -> code.arithmetic(Op.USHR, a, b);
            case "Sext8" -> code.arithmetic(Op.SEXT8, a);
            case "Sext16" -> code.arithmetic(Op.SEXT16, a);
            case "Buffer" ->
                linker.block(callee.at(), () -> reserve(owner + "buffer", Data.Section.ZEROED, size(callee, a)));
            case "Scratch" -> linker.block(callee.at(), () -> scratch(owner, size(callee, a)));
            case WORKING -> a;
            case "Table8" -> table(callee, owner, 1, arguments);
            case "Table16" -> table(callee, owner, 2, arguments);
            case "Table32" -> table(callee, owner, 4, arguments);
            case "AtFile" -> byFile(a, file -> linker.text(" at " + file.name() + ":"));
            case "Line" -> byFile(a, file -> code.arithmetic(Op.ADD, a, Constant.of(-file.base())));
            case "Byte" ->
                a instanceof Constant.Text text
                                && b instanceof Constant.Int at
                                && at.value() >= 0
                                && at.value() < text.bytes().length()
                        ? Constant.of(text.bytes().charAt(at.value()))
                        : code.integer(Op.GET_BYTE, a, b);
            case "Character" -> character(a);
            case "AreGivenAlike" -> flag(code.areGivenAlike(a, b));
            case "IsWorthCompiling" ->
                flag(a instanceof Constant.Text text
                        && frame.survey()
                                .isWorthCompiling(
                                        text.bytes(), linker.settings().goal()));
            case "NewString" -> code.dynamic(Op.NEW_STRING, a);
            case "IsAligned" -> flag(isAligned(a, constant(callee, b)));
            case "IsPlainText" -> flag(a instanceof Constant.Text text && Pattern.isPlain(text.bytes()));
            case "Embedded" -> embedded(a, b);
            default -> throw misuse(callee, "is unknown");
        };
    }

    private boolean isAligned(Operand address, int bytes) {
        return linker.machine().wordBytes() == 1
                || (address instanceof Constant.Int fixed && fixed.value() % bytes == 0)
                || (address instanceof Constant.Address inside
                        && inside.data().alignment() % bytes == 0
                        && inside.offset() % bytes == 0);
    }

    private static int constant(Expr.Intrinsic callee, Operand operand) {
        if (operand instanceof Constant.Int known) {
            return known.value();
        }
        throw misuse(callee, "needs integer constants");
    }

    private static int size(Expr.Intrinsic callee, Operand operand) {
        if (constant(callee, operand) < 0) {
            throw misuse(callee, "needs a size of 0 or more");
        }
        return constant(callee, operand);
    }

    private Operand table(Expr.Intrinsic callee, String owner, int width, List<Operand> entries) {
        byte[] contents = new byte[width * entries.size()];
        for (int i = 0; i < contents.length; i++) {
            contents[i] = (byte) (constant(callee, entries.get(i / width)) >> (Byte.SIZE * (i % width)));
        }
        int alignment = Math.min(width, linker.machine().wordBytes());
        return linker.block(callee.at(), () -> linker.table(owner + "table", contents, alignment));
    }

    /** A chain of comparisons, from which range analysis drops the files in which nothing can fault. */
    private Operand byFile(Operand location, Function<Locations.File, Operand> answer) {
        Code.Choice choice = code.new Choice();
        List<Locations.File> files = linker.locations().files();
        for (int i = 0; i + 1 < files.size(); i++) {
            Locations.File file = files.get(i);
            choice.when(
                    code.arithmetic(
                            Op.LE, location, Constant.of(files.get(i + 1).base())),
                    () -> answer.apply(file));
        }
        return choice.otherwise(answer.apply(files.get(files.size() - 1)));
    }

    /** A chip's string has a 16-bit count. */
    private int pieceBytes() {
        return linker.settings().isForSource()
                ? Integer.MAX_VALUE
                : Type.U16.range().max();
    }

    private Operand embedded(Operand name, Operand index) {
        Code.Choice choice = code.new Choice();
        for (Map.Entry<String, String> file : new TreeMap<>(linker.settings().embeddedFiles()).entrySet()) {
            choice.when(
                    code.equality(true, name, new Constant.Text(file.getKey())), () -> piece(file.getValue(), index));
        }
        return choice.otherwise(Constant.NIL);
    }

    private Operand piece(String contents, Operand index) {
        Code.Choice choice = code.new Choice();
        for (int i = 0; i == 0 || (long) i * pieceBytes() < contents.length(); i++) {
            int start = i * pieceBytes();
            String piece = contents.substring(start, start + Math.min(pieceBytes(), contents.length() - start));
            choice.when(code.equality(true, index, Constant.of(i)), () -> new Constant.Text(piece));
        }
        return choice.otherwise(Constant.NIL);
    }

    private Operand character(Operand value) {
        if (!linker.settings().isForSource()) {
            return code.dynamic(Op.CHARACTER, value);
        }
        Operand string = code.dynamic(Op.NEW_STRING, Constant.ONE);
        code.emit(Op.SET_BYTE, string, Constant.ZERO, value);
        return string;
    }
}
