package ual.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import ual.backend.tinygo.GoWriter;
import ual.codegen.Target;
import ual.codegen.link.Image;
import ual.codegen.link.OutputFormat;
import ual.codegen.link.Report;
import ual.compiler.Options;
import ual.compiler.SourceIndex;
import ual.compiler.UalCompiler;
import ual.compiler.board.BoardFiles;
import ual.frontend.tree.Program;
import ual.ir.pipeline.Pass;
import ual.ir.text.IrPrinter;

@Command(
        name = "build",
        description = "Compile a program for a board.",
        sortOptions = false,
        footer = {
            "%nExamples:",
            "  ual build blink.ual --target uno -Os",
            "  ual build game.ual --target c64 --crunch -o game.d64 --disk-file map.txt",
            "  ual build game.ual --target c64 -o game.s --watch"
        })
final class BuildCommand implements Callable<Integer> {
    private final Streams streams;

    @Parameters(paramLabel = "FILE", description = "The program's main file.")
    Path file = Path.of("");

    @Option(
            names = {"-t", "--target"},
            required = true,
            paramLabel = "TARGET",
            completionCandidates = TargetNames.class,
            description = "A board of ual targets, or the ./DIRECTORY of your own.")
    String targetName = "";

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            description =
                    "The extension picks the format: prg, d64, hex, uf2, elf, bin, s or go. The default is the board's usual one,"
                            + " named after FILE, in the current directory.")
    @Nullable
    Path output;

    @Option(
            names = "--board",
            paramLabel = "NAME",
            description = "With --target tinygo: one of TinyGo's boards, in place of the host.")
    String goBoard = "";

    @Mixin
    CodeFlags code = new CodeFlags();

    @Mixin
    SourceFlags source = new SourceFlags();

    @Option(
            names = "--emit",
            paramLabel = "WHAT",
            split = ",",
            description =
                    "Any of labels, map and listing: write these beside OUT too. Or ir: only print the IR that the back end gets, or write it to OUT.")
    List<String> emit = new ArrayList<>();

    @Option(
            names = "--after",
            paramLabel = "PASS",
            description = "With --emit ir: the IR after each run of a pass, or 'all'.")
    @Nullable
    String after;

    @Mixin
    CommodoreFlags commodore = new CommodoreFlags();

    @Option(names = "--watch", description = "Build again whenever a source is saved.")
    boolean watches;

    BuildCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() {
        if (targetName.equals(GoWriter.TARGET_NAME)) {
            if (!emit.isEmpty() || after != null || commodore.crunches || !commodore.diskFiles.isEmpty()) {
                throw Refusal.wrongCall("--emit, --after, --crunch and --disk-file are not for --target " + targetName);
            }
            GoBuild go = new GoBuild(file, output == null ? Path.of(stem(file) + ".go") : output, goBoard);
            return perhapsWatching(() -> go.run(source, code, streams));
        }
        if (!goBoard.isEmpty()) {
            throw Refusal.wrongCall("--board is only for --target " + GoWriter.TARGET_NAME);
        }
        if (!emitsIr() && reports().size() < Set.copyOf(emit).size()) {
            throw Refusal.wrongCall("--emit takes any of labels, map and listing, or ir alone");
        }
        if (after != null && !emitsIr()) {
            throw Refusal.wrongCall("--after needs --emit ir");
        }
        if (CodeFlags.isDirectory(targetName)) {
            watchBoard(Path.of(targetName));
        } else {
            commodore.requireSuited(CodeFlags.target(targetName));
        }
        return perhapsWatching(() -> build(CodeFlags.target(targetName)));
    }

    private void watchBoard(Path directory) {
        source.filesRead.addAll(
                List.of(directory, directory.resolve(BoardFiles.DESCRIPTION), directory.resolve(BoardFiles.PUBLIC)));
    }

    private int perhapsWatching(Runnable build) {
        if (!watches) {
            build.run();
            return 0;
        }
        List<Path> places = new ArrayList<>(List.of(file, file.toAbsolutePath().resolveSibling("")));
        List.of(source.includePath, source.embedded, commodore.diskFiles).forEach(places::addAll);
        Watcher.repeat(
                build,
                () -> Stream.concat(places.stream(), source.filesRead.stream()).toList(),
                streams.err());
        return 0;
    }

    private boolean emitsIr() {
        return emit.equals(List.of("ir"));
    }

    private List<Report> reports() {
        return Arrays.stream(Report.values())
                .filter(report -> emit.contains(report.name().toLowerCase(Locale.ROOT)))
                .toList();
    }

    private static Path beside(Path out, Report report) {
        return out.resolveSibling(stem(out) + report.extension());
    }

    private void build(Target target) {
        commodore.requireSuited(target);
        target.board().directories().stream()
                .filter(directory -> !directory.isBuiltIn())
                .forEach(directory -> watchBoard(Path.of(directory.path())));
        Compilation compilation = Compilation.of(file, target, source, code, streams.err());
        Path out = output == null
                ? Path.of(stem(file) + OutputFormat.usualFor(target.memory()).extension())
                : output;
        List<Path> written = new ArrayList<>(List.of(out));
        reports().forEach(report -> written.add(beside(out, report)));
        for (Path each : written) {
            OutputFile.refuseInputs(each, compilation.inputs());
            OutputFile.refuseInputs(each, commodore.diskFiles);
        }
        if (!emitsIr()) {
            writeProgram(compilation, out);
            return;
        }
        byte[] text = compilation
                .explaining(() -> ir(compilation.program(), target, compilation.options()))
                .getBytes(StandardCharsets.UTF_8);
        if (output == null) {
            try {
                streams.console().write(text);
                streams.console().flush();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        } else {
            OutputFile.write(output, text);
        }
    }

    private void writeProgram(Compilation compilation, Path out) {
        boolean isDisk = CommodoreFlags.takesDisks(compilation.target())
                && out.toString().toLowerCase(Locale.ROOT).endsWith(CommodoreFlags.DISK);
        if (!isDisk && !commodore.diskFiles.isEmpty()) {
            throw Refusal.wrongCall("--disk-file needs an output that ends in " + CommodoreFlags.DISK);
        }
        OutputFormat format = isDisk ? OutputFormat.PRG : format(out, compilation.target());
        Image image = compilation.image();
        Image stored = commodore.packed(image, compilation.target(), streams.err());
        SourceIndex sources = new SourceIndex(compilation.program());
        byte[] contents = format.write(stored, sources::textOf);
        OutputFile.write(out, isDisk ? commodore.disk(stem(out), contents) : contents);
        for (Report report : reports()) {
            OutputFile.write(
                    beside(out, report), report.write(image, sources::textOf).getBytes(StandardCharsets.UTF_8));
        }
        String saving = stored.equals(image)
                ? ""
                : String.format(Locale.ROOT, ", crunched from %,d to %,d", image.bytes().length, stored.bytes().length);
        streams.out().println(out + ": " + image.usageWithHeap() + saving);
    }

    static String stem(Path path) {
        String name = String.valueOf(path.getFileName());
        return name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name;
    }

    private static OutputFormat format(Path out, Target target) {
        return OutputFormat.ofFile(out.toString())
                .filter(format -> format.suits(target.memory()))
                .orElseThrow(() ->
                        Refusal.wrongCall("cannot write " + out + ": the formats for " + target.name() + " are "
                                + Arrays.stream(OutputFormat.values())
                                        .filter(format -> format.suits(target.memory()))
                                        .map(OutputFormat::extension)
                                        .collect(Collectors.joining(", "))
                                + (CommodoreFlags.takesDisks(target) ? ", " + CommodoreFlags.DISK : "")));
    }

    private String ir(Program program, Target target, Options options) {
        StringBuilder text = new StringBuilder();
        Set<String> passes = new LinkedHashSet<>();
        ual.ir.Program last = UalCompiler.optimise(program, target, options, (pass, ir, runtime) -> {
            passes.add(pass);
            // The steps from record-ranges on are together called prepare.
            boolean isPrepared = "prepare".equals(after) && pass.equals(Pass.LAY_OUT.label());
            if (pass.equals(after) || isPrepared || "all".equals(after)) {
                text.append("; after ")
                        .append(pass)
                        .append('\n')
                        .append(IrPrinter.print(ir))
                        .append('\n');
            }
        });
        if (after != null && text.isEmpty()) {
            throw Refusal.wrongCall("no pass '" + after + "' ran; the passes are " + String.join(", ", passes));
        }
        return after == null ? IrPrinter.print(last) : text.toString();
    }
}
