package ual.cli;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import ual.codegen.Target;
import ual.codegen.link.Image;
import ual.codegen.link.OutputFormat;
import ual.compiler.Options;
import ual.compiler.SourceIndex;
import ual.compiler.UalCompiler;
import ual.frontend.load.Loaded;
import ual.frontend.tree.Program;
import ual.ir.text.IrPrinter;
import ual.testbench.difftest.Engine;

@Command(name = "build", description = "Compile a program for a board.", sortOptions = false)
final class BuildCommand implements Callable<Integer> {
    private final Streams streams;

    @Parameters(paramLabel = "FILE", description = "The program's main file.")
    Path file = Path.of("");

    @Option(
            names = {"-t", "--target"},
            required = true,
            paramLabel = "TARGET",
            description = "The board; see ual targets.")
    String targetName = "";

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            description =
                    "The extension picks the format: .prg, .hex, .bin or .s. The default is the board's usual one,"
                            + " named after FILE, in the current directory.")
    @Nullable
    Path output;

    @Mixin
    CodeFlags code = new CodeFlags();

    @Mixin
    SourceFlags source = new SourceFlags();

    @Option(
            names = "--emit",
            paramLabel = "ir",
            description = "Print the IR that the back end gets, or write it to OUT.")
    @Nullable
    String emit;

    @Option(
            names = "--after",
            paramLabel = "PASS",
            description = "With --emit ir: the IR after each run of a pass, or 'all'.")
    @Nullable
    String after;

    BuildCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() {
        Target target = CodeFlags.target(targetName);
        if (emit == null ? after != null : !emit.equals("ir")) {
            throw Refusal.wrongCall(emit == null ? "--after needs --emit ir" : "--emit takes only 'ir'");
        }
        Options options = code.options(source.embeddedFiles(file));
        Loaded loaded = source.load(file, target, streams.err());
        Program program = SourceFlags.accepted(loaded);
        List<Path> inputs = new ArrayList<>(loaded.files());
        inputs.addAll(source.embedded);
        Path out = output == null ? usualOutput(target) : output;
        OutputFile.refuseInputs(out, inputs);
        if (emit != null) {
            byte[] text = ir(program, target, options).getBytes(StandardCharsets.UTF_8);
            if (output == null) {
                streams.out().writeBytes(text);
            } else {
                OutputFile.write(output, text);
            }
            return 0;
        }
        OutputFormat format = format(out, target);
        Image image = UalCompiler.compile(program, target, options);
        OutputFile.write(out, format.write(image, new SourceIndex(program)::textOf));
        streams.out().println(out + ": " + image.usage());
        return 0;
    }

    private Path usualOutput(Target target) {
        String name = String.valueOf(file.getFileName());
        int dot = name.lastIndexOf('.');
        return Path.of((dot > 0 ? name.substring(0, dot) : name)
                + Engine.format(target.memory()).extension());
    }

    private static OutputFormat format(Path out, Target target) {
        return OutputFormat.ofFile(out.toString())
                .filter(format -> format.suits(target.memory()))
                .orElseThrow(() ->
                        Refusal.wrongCall("cannot write " + out + ": the formats for " + target.name() + " are "
                                + Arrays.stream(OutputFormat.values())
                                        .filter(format -> format.suits(target.memory()))
                                        .map(OutputFormat::extension)
                                        .collect(Collectors.joining(", "))));
    }

    private String ir(Program program, Target target, Options options) {
        StringBuilder text = new StringBuilder();
        Set<String> passes = new LinkedHashSet<>();
        ual.ir.Program last = UalCompiler.optimise(program, target, options, (pass, ir, runtime) -> {
            passes.add(pass);
            if (pass.equals(after) || "all".equals(after)) {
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
