package ual.testbench.operations;

import static ual.testbench.operations.Batch.spelling;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import ual.ir.Machine;
import ual.ir.Type;
import ual.testbench.Chip;

/** Writes functions for a {@link Batch}: each loops over a table, and computes a random run of operations on each row. */
final class RandomOperations {
    private static final List<Type> TYPES = List.of(Type.U8, Type.I8, Type.U16, Type.I16, Type.I32);
    private static final List<String> OPERATIONS = List.of("add", "sub", "mul", "and", "or", "xor");
    private static final List<String> COMPARISONS = List.of("eq", "ne", "lt", "le", "ult", "ule");
    private static final List<Integer> EDGES = List.of(
            0,
            1,
            2,
            16,
            63,
            64,
            127,
            128,
            255,
            256,
            0x7FFF,
            0x8000,
            0xFF00,
            0xFFFF,
            0x10000,
            0xFFFFFF,
            0x7FFFFFFF,
            0x80000000);
    private static final int ROWS = 60;
    private static final int INPUTS = 3;

    private final Chip chip;
    private final Machine machine;
    private final Random random;
    private final List<String> pool = new ArrayList<>();
    private final StringBuilder body = new StringBuilder();
    private int names;

    RandomOperations(Chip chip, Random random) {
        this.chip = chip;
        this.machine = chip.target().machine();
        this.random = random;
    }

    String data() {
        return "data @memory zeroed 400 align 4\n"
                + Chip.words(
                        "inputs",
                        IntStream.generate(this::number).limit(ROWS + INPUTS).toArray());
    }

    String function(int length) {
        pool.clear();
        body.setLength(0);
        for (int i = 0; i < INPUTS; i++) {
            Type type = pick(TYPES);
            pool.add(define(type, "load " + spelling(type) + " [rom +" + 4 * i + "] &inputs, %row"));
        }
        for (int i = 0; i < length; i++) {
            pool.add(operation());
        }
        String hash = "%hash";
        for (String value : pool.subList(INPUTS, pool.size())) {
            hash = define(Type.I32, "call @mix " + hash + ", " + define(Type.I32, "copy " + value));
        }
        return """
                function @case#() -> i32 {
                  jump loop(0, 0)
                loop(%row: BYTE, %hash):
                BODY  %next: BYTE = add %row, 4
                  %more: BYTE = ne %next, END
                  branch %more, again, done
                again:
                  jump loop(%next, HASH)
                done:
                  return HASH
                }
                """.replace("BYTE", Batch.typeOn(chip, Type.U8))
                .replace("END", Integer.toString(4 * ROWS))
                .replace("HASH", hash)
                .replace("BODY", body);
    }

    private String operation() {
        Type type = pick(TYPES);
        return switch (random.nextInt(9)) {
            case 0 -> define(type, pick(COMPARISONS) + " " + operands());
            case 1 ->
                choice(
                        random.nextBoolean()
                                ? declare(Batch.typeOn(chip, Type.U8), pick(COMPARISONS) + " " + operands())
                                : define(type, "and " + pick(pool) + ", " + (1 << random.nextInt(32))));
            case 2, 3 -> {
                String count = random.nextInt(4) == 0
                        ? declare(Batch.typeOn(chip, Type.U8) + " 0..31", "and " + pick(pool) + ", 31")
                        : Integer.toString(random.nextInt(random.nextBoolean() ? 16 : 32));
                yield define(type, pick(List.of("shl ", "shr ", "ushr ")) + operand() + ", " + count);
            }
            case 4 -> define(type, pick(List.of("div ", "mod ")) + operand() + ", " + divisor());
            case 5 ->
                random.nextBoolean()
                        ? define(type, pick(List.of("copy ", "sext8 ", "sext16 ")) + pick(pool))
                        : declare("i32 0..1048575", "and " + pick(pool) + ", 0xFFFFF");
            case 6 -> throughMemory(type);
            default -> define(type, pick(OPERATIONS) + " " + operands());
        };
    }

    private String divisor() {
        return random.nextBoolean()
                ? define(pick(TYPES), "or " + operand() + ", 1")
                : Integer.toString(Math.max(2, random.nextInt() >>> (1 + random.nextInt(31))));
    }

    /** Stores at an index, and loads again through a pointer that steps forth and back. */
    private String throughMemory(Type type) {
        Type width = pick(TYPES);
        int step = width.bytes();
        int alignment = Math.min(step, machine.wordBytes());
        int offset = random.nextInt(100) & -alignment;
        String load = "load " + spelling(width);
        String index = define(Type.U8, "and " + pick(pool) + ", " + (0xFF & -alignment));
        String pointer = define(machine.pointerType(), "add " + index + ", &memory+" + offset);
        body.append("  store %s [ram +%d] &memory, %s, %s\n".formatted(spelling(width), offset, index, operand()));
        String stepped = define(type, load + " [ram] " + pointer + ", 0");
        String after = define(machine.pointerType(), "add " + pointer + ", " + step);
        String back = define(type, load + " [ram -" + step + "] " + after + ", 0");
        String before = define(machine.pointerType(), "add " + after + ", -" + step);
        pool.add(stepped);
        pool.add(back);
        return define(type, load + " [ram] " + before + ", 0");
    }

    private String choice(String condition) {
        String result = "%v" + names++;
        body.append("""
                  branch CONDITION, yes~, no~
                yes~:
                  jump join~(3)
                no~:
                  jump join~(200)
                join~(RESULT):
                """.replace("~", Integer.toString(names))
                .replace("CONDITION", condition)
                .replace("RESULT", result + ": " + Batch.typeOn(chip, Type.U8)));
        return result;
    }

    private String operands() {
        return operand() + ", " + operand();
    }

    private String operand() {
        return random.nextInt(4) == 0 ? Integer.toString(number()) : pick(pool);
    }

    private int number() {
        int edge = random.nextInt(3) == 0 ? random.nextInt() >> random.nextInt(32) : pick(EDGES);
        return random.nextInt(3) == 0 ? -edge : edge;
    }

    /** A value of that type; or where all have 32 bits, one that is cut down to that type's range. */
    private String define(Type type, String expression) {
        String value = declare(Batch.typeOn(chip, type), expression);
        if (machine.wordBytes() < 4 || type == Type.I32) {
            return value;
        }
        return declare(
                "i32 " + type.range().min() + ".." + type.range().max(),
                type.isSigned()
                        ? "sext" + Byte.SIZE * type.bytes() + " " + value
                        : "and " + value + ", " + type.range().max());
    }

    private String declare(String type, String expression) {
        String name = "%v" + names++;
        body.append("  " + name + ": " + type + " = " + expression + "\n");
        return name;
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
