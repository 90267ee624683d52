package ual.interpreter.library;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import ual.frontend.source.Span;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Pattern;
import ual.interpreter.value.Callable;
import ual.interpreter.value.Draft;
import ual.interpreter.value.Fault;
import ual.interpreter.value.Heap;
import ual.interpreter.value.Kinds;
import ual.interpreter.value.Nil;

/** The members of {@code intrinsic}, as on a 32-bit machine about whose program nothing is known beforehand. */
public final class Intrinsics {
    private static final Object[] NONE = {};
    private static final int MOST_CHOICES = 1 << 20;

    private final Heap heap;
    private final Memory memory;
    private final Console console;
    private final FileSystem files;
    private final Board board;
    private final Map<Span, Integer> blocks = new HashMap<>();
    private final Set<Object> started = new HashSet<>();

    public Intrinsics(Heap heap, Memory memory, Console console, FileSystem files, Board board) {
        this.heap = heap;
        this.memory = memory;
        this.console = console;
        this.files = files;
        this.board = board;
    }

    public static Fault needsChip() {
        return Fault.of("this needs a chip, not the interpreter");
    }

    public static int symbol(String name) {
        return switch (name) {
            case "INTERPRETED", "HAS_MULTIPLIER", "PATTERNS_MAY_BE_MALFORMED" -> 1;
            case "SEPARATE_ROM", "FOR_SPEED", "EMBEDS_PIECES" -> 0;
            case "POINTER_BYTES", "WORD_BYTES" -> Integer.BYTES;
            case "RAM_BYTES", "SIZE_MASK" -> Integer.MAX_VALUE;
            case "MOST_CHOICES" -> MOST_CHOICES;
            default -> throw needsChip();
        };
    }

    /** Where raw code finds a string literal. */
    public int addressOf(Expr.Str literal) {
        return block(
                literal.at(),
                literal.bytes().length() + 1,
                1,
                literal.bytes().chars().boxed().toArray());
    }

    public Object[] call(Expr.Intrinsic intrinsic, Object[] arguments) {
        Object a = Kinds.at(arguments, 0);
        Object b = Kinds.at(arguments, 1);
        switch (intrinsic.name()) {
            case "SetByte" -> ((Draft) a).set((int) b, (int) arguments[2]);
            case "CopyBytes" -> ((Draft) a).copy((int) b, arguments[2], (int) arguments[3], (int) arguments[4]);
            case "Store8", "Poke8" -> memory.store((int) a, 1, (int) b);
            case "Store16", "Poke16" -> memory.store((int) a, 2, (int) b);
            case "Store32", "Poke32", "StorePointer" -> memory.store((int) a, 4, (int) b);
            case "Require", "RequireType" -> {
                if (!Kinds.isTrue(a)) {
                    throw intrinsic.name().equals("Require") ? Fault.badArgument() : Fault.wrongType();
                }
            }
            case "Assume" -> {}
            case "Handler" -> board.handle((String) a, (Callable) b);
            case "AtStart" -> {
                if (started.add(a)) {
                    ((Callable) a).call(NONE);
                }
            }
            case "Spread" -> {
                return (Object[]) a;
            }
            default -> {
                return new Object[] {compute(intrinsic, a, b, arguments)};
            }
        }
        return NONE;
    }

    private Object compute(Expr.Intrinsic intrinsic, Object a, Object b, Object[] arguments) {
        return switch (intrinsic.name()) {
            case "Byte" -> Draft.byteOf(a, (int) b);
            case "NewString" -> new Draft((int) a, heap);
            case "Load8", "Peek8", "Rom8" -> memory.load((int) a, 1);
            case "Load16", "Peek16", "Rom16" -> memory.load((int) a, 2);
            case "Load32", "Peek32", "Rom32", "LoadPointer", "RomPointer" -> memory.load((int) a, 4);
            case "LoadI8", "RomI8" -> (int) (byte) memory.load((int) a, 1);
            case "LoadI16", "RomI16" -> (int) (short) memory.load((int) a, 2);
            case "Ult" -> Integer.compareUnsigned((int) a, (int) b) < 0 ? 1 : 0;
            case "Ule" -> Integer.compareUnsigned((int) a, (int) b) <= 0 ? 1 : 0;
            case "Ushr" -> Integer.compareUnsigned((int) b, Integer.SIZE) < 0 ? (int) a >>> (int) b : 0;
            case "Sext8" -> (int) (byte) (int) a;
            case "Sext16" -> (int) (short) (int) a;
            case "IsAligned", "PatternsMayHold" -> 1;
            case "IsPlainText" -> Pattern.isPlain(a.toString()) ? 1 : 0;
            case "AreGivenAlike", "IsWorthCompiling" -> 0;
            case "Character" -> String.valueOf((char) (int) a);
            case "Working" -> a;
            case "Buffer", "Scratch" -> block(intrinsic.at(), (int) a, 1, NONE);
            case "Table8" -> block(intrinsic.at(), arguments.length, 1, arguments);
            case "Table16" -> block(intrinsic.at(), 2 * arguments.length, 2, arguments);
            case "Table32" -> block(intrinsic.at(), 4 * arguments.length, 4, arguments);
            case "Embedded" -> b.equals(0) ? files.embedded(a.toString()) : Nil.NIL;
            case "Native" -> perform((String) a, b, Kinds.at(arguments, 2), Kinds.at(arguments, 3));
            default -> throw needsChip();
        };
    }

    private int block(Span site, int size, int width, Object[] entries) {
        return blocks.computeIfAbsent(site, first -> {
            int address = memory.reserveForRuntime(size);
            for (int i = 0; i < entries.length; i++) {
                memory.store(address + i * width, width, (int) entries[i]);
            }
            return address;
        });
    }

    private Object perform(String name, Object a, Object b, Object c) {
        switch (name) {
            case "put" -> console.write(String.valueOf((char) ((int) a & 0xFF)));
            case "exit" -> throw new Exit(a);
            case "reboot" -> throw new Reboot();
            case "out of memory" -> throw Fault.outOfMemory();
            case "sleep" -> board.sleep((int) a);
            case "timer" -> board.setAlarm(name, (int) a, -1);
            case "alarm" -> board.setAlarm((String) a, (int) b, (int) c);
            case "raise" -> board.raise((String) a);
            case "trace" -> board.trace((int) a, (int) b, Kinds.isTrue(c));
            case "interrupts.restore" -> board.admit(Kinds.isTrue(a));
            default -> {
                return switch (name) {
                    case "get" -> console.read(true);
                    case "poll" -> console.read(false);
                    case "millis" -> board.millis();
                    case "interrupts.disable" -> board.admit(false) ? 1 : 0;
                    case "file.read" -> files.read(a.toString());
                    case "file.create" -> files.create(a.toString(), Kinds.isTrue(b));
                    case "file.append" -> files.append((int) a, b.toString()) ? 1 : 0;
                    default -> throw needsChip();
                };
            }
        }
        return 0;
    }
}
