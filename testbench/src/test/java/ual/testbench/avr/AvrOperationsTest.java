package ual.testbench.avr;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Program;
import ual.ir.eval.Evaluator;

/** Random runs of operations in all mixes of widths, on values at the edges, against the IR evaluator. */
class AvrOperationsTest {
    private static final List<String> TYPES = List.of("u8", "i8", "u16", "i16", "i32");
    private static final List<String> OPERATIONS = List.of("add", "sub", "mul", "and", "or", "xor");
    private static final List<String> COMPARISONS = List.of("eq", "ne", "lt", "le", "ult", "ule");
    private static final int[] EDGES = {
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
        Integer.MAX_VALUE,
        Integer.MIN_VALUE
    };
    private static final int ROWS = 60;
    private static final int CASES = 30;

    private final Random random = new Random(Long.getLong("ual.seed", 1));
    private final List<String> pool = new ArrayList<>();
    private final StringBuilder body = new StringBuilder();
    private int names;

    @ParameterizedTest
    @EnumSource(names = {"SPEED", "SIZE"})
    void randomOperationsAgreeWithTheEvaluator(Goal goal) {
        for (int batch = 0; batch < Integer.getInteger("ual.batches", 8); batch++) {
            List<String> cases = new ArrayList<>();
            for (int i = 0; i < CASES; i++) {
                cases.add(function(i, i == 0 ? 60 : 1 + random.nextInt(4)));
            }
            String program = data() + String.join("", cases);
            Program reference = AvrRuns.parse(program + "function @start() {\nunreachable\n}\n");
            StringBuilder start = new StringBuilder("function @start() {\n");
            for (int i = 0; i < CASES; i++) {
                start.append("""
                        %h# = call @case#
                        %ok# = eq %h#, HASH
                        branch %ok#, next#, wrong#
                        wrong#:
                        call @exit #
                        unreachable
                        next#:
                        """.replace("#", Integer.toString(i))
                        .replace("HASH", Integer.toString(evaluate(reference, "case" + i))));
            }
            int status = AvrRuns.status(AvrRuns.compile(program + start + "call @exit 255\nunreachable\n}\n", goal));
            assertThat(status < CASES ? cases.get(status) : "").isEmpty();
            assertThat(status).isEqualTo(255);
        }
    }

    private static int evaluate(Program program, String name) {
        Function function = program.functions().stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
        var outcome = new Evaluator(program, AvrRuns.UNO.machine()).call(function);
        assertThat(outcome.problem()).isNull();
        return outcome.results().get(0);
    }

    private String data() {
        StringBuilder text = new StringBuilder("data @memory zeroed 400\ndata @inputs rom " + 4 * (ROWS + 3) + " = \"");
        for (int i = 0; i < ROWS + 3; i++) {
            int value = number();
            for (int shift = 0; shift < 32; shift += 8) {
                text.append(String.format(Locale.ROOT, "\\%02x", (value >> shift) & 0xFF));
            }
        }
        return text.append("\"\n").toString();
    }

    private int number() {
        int edge =
                random.nextInt(3) == 0 ? random.nextInt() >> random.nextInt(32) : EDGES[random.nextInt(EDGES.length)];
        return random.nextInt(3) == 0 ? -edge : edge;
    }

    private String function(int number, int length) {
        pool.clear();
        body.setLength(0);
        for (int i = 0; i < 3; i++) {
            String type = pick(TYPES);
            pool.add(define(type, "load " + type + " [rom +" + 4 * i + "] &inputs, %row"));
        }
        for (int i = 0; i < length; i++) {
            pool.add(operation());
        }
        String hash = "%hash";
        for (String value : pool.subList(3, pool.size())) {
            hash = define(
                    "i32",
                    "add " + define("i32", "add " + hash + ", " + define("i32", "shl " + hash + ", 1")) + ", " + value);
        }
        return """
                function @case#() -> i32 {
                  jump loop(0, 0)
                loop(%row: u8, %hash):
                BODY  %next: u8 = add %row, 4
                  %more: u8 = ne %next, END
                  branch %more, again, done
                again:
                  jump loop(%next, HASH)
                done:
                  return HASH
                }
                """.replace("#", Integer.toString(number))
                .replace("END", Integer.toString(4 * ROWS))
                .replace("HASH", hash)
                .replace("BODY", body);
    }

    private String operation() {
        String type = pick(TYPES);
        return switch (random.nextInt(9)) {
            case 0 -> define(type, pick(COMPARISONS) + " " + operands());
            case 1 ->
                choice(
                        random.nextBoolean()
                                ? define("u8", pick(COMPARISONS) + " " + operands())
                                : define(type, "and " + pick(pool) + ", " + (1 << random.nextInt(32))));
            case 2, 3 -> {
                String count = random.nextInt(4) == 0
                        ? define("u8 0..31", "and " + pick(pool) + ", 31")
                        : Integer.toString(random.nextInt(random.nextBoolean() ? 16 : 32));
                yield define(type, pick(List.of("shl ", "shr ", "ushr ")) + operand() + ", " + count);
            }
            case 4 -> define(type, pick(List.of("div ", "mod ")) + operand() + ", " + divisor());
            case 5 ->
                random.nextBoolean()
                        ? define(type, pick(List.of("copy ", "sext8 ", "sext16 ")) + pick(pool))
                        : define("i32 0..1048575", "and " + pick(pool) + ", 0xFFFFF");
            case 6 -> throughMemory(type);
            default -> define(type, pick(OPERATIONS) + " " + operands());
        };
    }

    private String divisor() {
        return random.nextBoolean()
                ? define(pick(TYPES), "or " + operand() + ", 1")
                : Integer.toString(Math.max(2, random.nextInt() >>> (1 + random.nextInt(31))));
    }

    private String throughMemory(String type) {
        String width = pick(TYPES);
        int offset = random.nextInt(100);
        String index = define("u8", "copy " + pick(pool));
        String pointer = define("u16", "add " + index + ", &memory+" + offset);
        body.append("  store ")
                .append(width)
                .append(" [ram +")
                .append(offset)
                .append("] &memory, ")
                .append(index)
                .append(", ")
                .append(operand())
                .append('\n');
        int step = width.equals("i32") ? 4 : width.endsWith("16") ? 2 : 1;
        String stepped = define(type, "load " + width + " [ram] " + pointer + ", 0");
        String after = define("u16", "add " + pointer + ", " + step);
        String back = define(type, "load " + width + " [ram -" + step + "] " + after + ", 0");
        String before = define("u16", "add " + after + ", -" + step);
        pool.add(stepped);
        pool.add(back);
        return define(type, "load " + width + " [ram] " + before + ", 0");
    }

    private String choice(String condition) {
        String result = "%v" + names++;
        body.append("""
                  branch CONDITION, yes#, no#
                yes#:
                  jump join#(3)
                no#:
                  jump join#(200)
                join#(RESULT: u8):
                """.replace("#", Integer.toString(names))
                .replace("CONDITION", condition)
                .replace("RESULT", result));
        return result;
    }

    private String operands() {
        return operand() + ", " + operand();
    }

    private String operand() {
        return random.nextInt(4) == 0 ? Integer.toString(number()) : pick(pool);
    }

    private String define(String type, String expression) {
        String name = "%v" + names++;
        body.append("  ")
                .append(name)
                .append(": ")
                .append(type)
                .append(" = ")
                .append(expression)
                .append('\n');
        return name;
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
