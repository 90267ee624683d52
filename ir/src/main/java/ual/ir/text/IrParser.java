package ual.ir.text;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Level;
import ual.ir.Op;
import ual.ir.Program;
import ual.ir.Type;

/** Reads the text form: first all that is declared, then what may refer to it. */
public final class IrParser {
    private final Program program = new Program();
    private final Symbols symbols = new Symbols();
    private final List<Runnable> definitions = new ArrayList<>();

    private IrParser() {}

    /**
     * Gives the program, unverified. If the text has no {@code @start}, that function is just {@code unreachable}.
     *
     * @throws IllegalArgumentException with the line, if the text is wrong
     */
    public static Program parse(String text) {
        List<Tokens> lines = new ArrayList<>();
        text.lines().forEachOrdered(line -> lines.add(new Tokens(line, lines.size() + 1)));
        lines.removeIf(Tokens::isAtEnd);
        IrParser parser = new IrParser();
        for (Iterator<Tokens> rest = lines.iterator(); rest.hasNext(); ) {
            Tokens line = rest.next();
            parser.declare(line, rest);
            parser.definitions.add(line::expectEnd);
        }
        parser.definitions.forEach(Runnable::run);
        Function entry = parser.program.entry();
        if (entry.entry().instructions().isEmpty()) {
            new Builder(entry, entry.entry()).emit(Op.UNREACHABLE);
        }
        return parser.program;
    }

    private void declare(Tokens line, Iterator<Tokens> rest) {
        switch (line.name()) {
            case "level" -> program.setLevel(line.oneOf(Level.class));
            case "overflow" -> definitions.add(() -> program.setOverflowHandler(symbols.function(line)));
            case "code" -> {
                int code = line.integer();
                line.expect("=");
                definitions.add(() -> program.functionValues().put(code, symbols.function(line)));
            }
            case "global" -> global(line);
            case "data" -> datum(line);
            case "function" -> function(line, rest);
            default -> throw line.error("expected a declaration");
        }
    }

    private void global(Tokens line) {
        String name = line.symbol("@");
        Global global = program.addGlobal(name, line.accept(":") ? line.oneOf(Type.class) : Type.I32, Constant.ZERO);
        symbols.declare(name, global, line);
        line.expect("=");
        definitions.add(() -> global.setInitial(symbols.constant(line)));
    }

    private void datum(Tokens line) {
        String name = line.symbol("@");
        Data.Section section = line.oneOf(Data.Section.class);
        int size = line.integer();
        Data datum = program.addData(name, section, size, line.accept("align") ? line.integer() : 1);
        symbols.declare(name, datum, line);
        if (line.accept("scalar")) {
            datum.markScalar();
        }
        if (line.accept("=")) {
            datum.setContents(line.string().getBytes(StandardCharsets.ISO_8859_1));
            if (datum.size() != size) {
                throw line.error("there are " + datum.size() + " bytes, not " + size);
            }
        }
        definitions.add(() -> {
            while (line.accept("ref")) {
                line.expect("(");
                datum.references()
                        .add(new Data.Reference(field(line), field(line), field(line), symbols.address(line)));
                line.expect(")");
            }
        });
    }

    private static int field(Tokens line) {
        int number = line.integer();
        line.expect(",");
        return number;
    }

    private void function(Tokens header, Iterator<Tokens> rest) {
        String name = header.symbol("@");
        Function function = name.equals(program.entry().name()) ? program.entry() : program.addFunction(name);
        symbols.declare(name, function, header);
        List<Tokens> body = new ArrayList<>();
        while (rest.hasNext()) {
            Tokens line = rest.next();
            if (line.accept("}")) {
                definitions.add(() -> new FunctionParser(symbols, function).parse(header, body));
                return;
            }
            body.add(line);
        }
        throw header.error("the function does not end");
    }
}
