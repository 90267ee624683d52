package ual.backend.m6502;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Condition;
import ual.backend.m6502.bytes.Memory;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Signature;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step;
import ual.ir.Access;
import ual.ir.Data;
import ual.ir.Place;
import ual.ir.Program;
import ual.ir.Type;

/**
 * A routine as text, a line for each block, step and exit.
 *
 * <pre>
 * head i s: loop from entry     a block, its parameters, and the loop that it heads; or `in head`
 *   t = subtract.set i 10 !     outputs, kind, carry, inputs; ! if it stays in range
 *   [table+1,i] = move (p:q),0  memory by name and index, or by pointer and index; a name with ? is volatile
 *   r = call self t             `self` recurses
 *   if no_carry done
 *   jump head t r
 * </pre>
 */
public final class RoutineText {
    private static final Pattern HEADING = Pattern.compile("([\\w ]+):(?: (loop from|in) (\\w+))?");
    private static final Pattern DIRECT = Pattern.compile("\\[([\\w?]+)(?:\\+(\\d+))?(?:,(\\w+))?]");
    private static final Pattern INDIRECT = Pattern.compile("\\((\\w+):(\\w+)\\),(\\w+)");
    private static final Access RAM = Access.of(Type.U8, Access.Space.RAM);

    private final Routine routine = new Routine(new Signature("self", Signature.LINKED, 1, 1));
    private final Program program = new Program();
    private final Map<String, ByteBlock> blocks = new HashMap<>();
    private final Map<String, Cell> cells = new HashMap<>();
    private final Map<String, Data> data = new HashMap<>();
    private final Map<String, Signature> callees = new HashMap<>(Map.of("self", routine.signature()));
    private final Map<Object, String> names = new HashMap<>();

    public RoutineText(String text) {
        for (String line : text.strip().lines().map(String::strip).toList()) {
            Matcher heading = HEADING.matcher(line);
            if (heading.matches()) {
                begin(heading);
            } else {
                add(new ArrayList<>(List.of(line.split(" "))));
            }
        }
        routine.renumber();
    }

    public Routine routine() {
        return routine;
    }

    public ByteBlock block(String name) {
        ByteBlock block = blocks.computeIfAbsent(name, key -> new ByteBlock());
        names.put(block, name);
        return block;
    }

    private void begin(Matcher heading) {
        List<String> words = List.of(heading.group(1).split(" "));
        ByteBlock block = block(words.get(0));
        words.subList(1, words.size()).forEach(word -> block.parameters().add((Cell) source(word)));
        if (heading.group(2) != null) {
            ByteBlock other = block(heading.group(3));
            block.setLoop(
                    heading.group(2).equals("in") ? other.loop() : new ByteBlock.Loop(block, other, other.loop()));
        }
        block.setFrequency(block.loop() == null ? 1 : 8);
        routine.blocks().add(block);
    }

    private void add(List<String> words) {
        ByteBlock block = routine.blocks().get(routine.blocks().size() - 1);
        if (words.get(0).equals("if")) {
            block.addExit(Condition.valueOf(words.get(1).toUpperCase(Locale.ROOT)), block(words.get(2)));
            return;
        }
        if (words.get(0).equals("jump")) {
            List<Source> arguments = sources(words.subList(2, words.size()));
            block.exits().add(new ByteBlock.Exit(Condition.ALWAYS, block(words.get(1)), arguments));
            return;
        }
        boolean staysInRange = words.remove("!");
        int at = words.indexOf("=") + 1;
        Step step = step(words.get(at), words.subList(at + 1, words.size()));
        step.outputs().addAll(sources(words.subList(0, Math.max(0, at - 1))));
        if (staysInRange) {
            step.markInRange();
        }
        block.steps().add(step);
    }

    private Step step(String verb, List<String> inputs) {
        if (verb.equals("call")) {
            Signature callee =
                    callees.computeIfAbsent(inputs.get(0), name -> new Signature(name, Signature.LINKED, 1, 0));
            if (callee.equals(routine.signature())) {
                callee.joinCycle(callee);
            }
            return Step.call(callee, sources(inputs.subList(1, inputs.size())), Place.NOWHERE);
        }
        List<String> parts = List.of(verb.toUpperCase(Locale.ROOT).split("\\."));
        Step.Carry carry = parts.size() == 1 ? Step.Carry.CLEAR : Step.Carry.valueOf(parts.get(1));
        return new Step(Step.Kind.valueOf(parts.get(0)), carry, sources(inputs), Place.NOWHERE);
    }

    private List<Source> sources(List<String> words) {
        return new ArrayList<>(words.stream().map(this::source).toList());
    }

    public Source source(String word) {
        Matcher direct = DIRECT.matcher(word);
        if (direct.matches()) {
            String name = direct.group(1);
            return Memory.Direct.of(
                    data.computeIfAbsent(name, key -> program.addData(key, Data.Section.ZEROED, 256, 1)),
                    Integer.parseInt(Objects.requireNonNullElse(direct.group(2), "0")),
                    source(Objects.requireNonNullElse(direct.group(3), "0")),
                    name.endsWith("?") ? Access.of(Type.U8, Access.Space.VOLATILE) : RAM);
        }
        Matcher indirect = INDIRECT.matcher(word);
        if (indirect.matches()) {
            return new Memory.Indirect(
                    source(indirect.group(1)), source(indirect.group(2)), source(indirect.group(3)), RAM, false);
        }
        if (Character.isDigit(word.charAt(0))) {
            return Source.of(Integer.parseInt(word));
        }
        Cell cell = cells.computeIfAbsent(word, key -> routine.newCell());
        names.put(cell, word);
        return cell;
    }

    /** As the routine is now. */
    public String print() {
        StringBuilder text = new StringBuilder();
        for (ByteBlock block : routine.blocks()) {
            ByteBlock.Loop loop = block.loop();
            text.append(names.get(block)).append(print(block.parameters())).append(':');
            if (loop != null) {
                boolean heads = loop.header().equals(block);
                text.append(heads ? " loop from " : " in ").append(names.get(heads ? loop.preheader() : loop.header()));
            }
            block.steps().forEach(step -> text.append("\n ").append(print(step)));
            for (ByteBlock.Exit exit : block.exits()) {
                text.append(
                        exit.condition() == Condition.ALWAYS ? "\n  jump " : "\n  if " + lower(exit.condition()) + " ");
                text.append(names.get(exit.target())).append(print(exit.arguments()));
            }
            text.append('\n');
        }
        return text.toString();
    }

    private String print(Step step) {
        return (step.outputs().isEmpty() ? " " : print(step.outputs()) + " = ")
                + lower(step.kind())
                + (step.carry() == Step.Carry.CLEAR ? "" : "." + lower(step.carry()))
                + (step.kind() == Step.Kind.CALL ? " " + step.callee().name() : "")
                + print(step.inputs())
                + (step.staysInRange() ? " !" : "");
    }

    private String print(List<? extends Source> sources) {
        return sources.stream().map(source -> " " + print(source)).collect(Collectors.joining());
    }

    private String print(Source source) {
        if (source instanceof Memory.Direct memory) {
            return "[" + Objects.requireNonNull(memory.data()).name()
                    + (memory.offset() == 0 ? "" : "+" + memory.offset())
                    + (memory.index().is(0) ? "" : "," + print(memory.index())) + "]";
        }
        if (source instanceof Memory.Indirect memory) {
            return "(" + print(memory.low()) + ":" + print(memory.high()) + ")," + print(memory.index());
        }
        return source instanceof Source.Literal literal
                ? Integer.toString(literal.value())
                : names.getOrDefault(source, source.toString());
    }

    private static String lower(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
