package ual.frontend.lower;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import ual.frontend.diagnostic.Failure;
import ual.frontend.diagnostic.Wording;
import ual.frontend.resolve.RuntimePackages;
import ual.frontend.tree.Dialect;
import ual.frontend.tree.Function;
import ual.frontend.tree.Unit;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;

/** Translates a program's tree, and as much of the library as it uses, to the IR. */
public final class Lowering {
    private Lowering() {}

    public static Lowered lower(ual.frontend.tree.Program tree, Settings settings) {
        Program program = new Program();
        Locations locations = new Locations(tree);
        RuntimePackages runtime = new RuntimePackages(settings.sources().board());
        lowerEntry(tree, new Linker(program, settings, locations, runtime));
        SortedMap<Integer, String> files = new TreeMap<>();
        locations.files().forEach(file -> files.put(file.base(), file.name()));
        Settings onHost = new Settings(
                settings.machine(),
                settings.goal(),
                RuntimeSources.HOST,
                settings.embeddedFiles(),
                settings.isForSource());
        return new Lowered(
                program,
                new Linker(program, settings, locations, runtime),
                new Linker(new Program(), onHost, locations, new RuntimePackages(RuntimeSources.HOST.board())),
                files);
    }

    private static void lowerEntry(ual.frontend.tree.Program tree, Linker linker) {
        requireParameters(linker, "board.Start", 0);
        requireParameters(linker, "board.Exit", 1);
        List<Function> roots = new ArrayList<>();
        for (Unit unit : tree.units()) {
            if (!unit.initializer().body().isEmpty()) {
                roots.add(unit.initializer());
            }
        }
        roots.add(tree.main());
        linker.survey().include(roots);

        Frame frame = new Frame(linker, linker.program().entry(), Dialect.USER);
        Code code = frame.code();
        code.at(tree.main().at());
        code.runtime("board.Start");
        Block prologue = code.builder().block();
        Block body = code.newBlock();
        code.jump(body);
        code.enter(body);
        // The initializers are lowered first, and in order, so that all other code sees the constants that they define.
        ValueList results = ValueList.EMPTY;
        for (Function root : roots) {
            results = frame.calls().direct(root, List.of(), ValueList.EMPTY);
        }
        if (tree.printsItems()) {
            code.runtime("line.End");
        }
        exit(code, results.get(code, 0));
        linker.lowerPending();

        prologue.instructions().remove(prologue.terminator());
        code.enter(prologue);
        linker.functionValues().createShared(code);
        for (Function starter : linker.starters()) {
            frame.calls().direct(starter, List.of(), ValueList.EMPTY);
        }
        linker.lowerPending();
        code.jump(body);
        code.finish();
    }

    private static void requireParameters(Linker linker, String name, int count) {
        Function function = linker.runtime().rawFunction(name);
        if (function.parameters().size() != count || function.variadic()) {
            throw Failure.at(function.at(), "`" + name + "` must have " + Wording.count(count, "parameter"));
        }
    }

    /** Ends the program, with the low byte of the status if that is an integer, else with 0. */
    private static void exit(Code code, Operand status) {
        code.runtime(
                "board.Exit",
                code.select(
                        code.is(status, Kinds.INTEGER),
                        () -> code.arithmetic(Op.AND, status, Constant.of(0xFF)),
                        () -> Constant.ZERO));
        code.emit(Op.UNREACHABLE);
    }
}
