package ual.compiler.board;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import ual.backend.armthumb.CortexM;
import ual.backend.avr.AvrTarget;
import ual.backend.avr.isa.Core;
import ual.backend.m6502.M6502Target;
import ual.codegen.Board;
import ual.codegen.Target;
import ual.codegen.link.FileIdentity;
import ual.codegen.link.MemoryMap;
import ual.codegen.link.MemoryMap.Region;

/** Makes a target of a description, and refuses what its back end could not compile for. */
public final class BoardReader {
    /** The devices start here, and the passes rely on no data lying beyond. */
    private static final int LAST_CORTEX_ADDRESS = 0x3FFF_FFFF;
    /** A reference's highest bit tells flash from RAM. */
    private static final int LAST_AVR_ADDRESS = 0x7FFF;

    private static final int MOST_STORES_IN_SECOND_STAGE = 16;

    /** A simulator or an emulator's driver, by the key and the name that select it, and the file that it loads. */
    private record Runner(String key, String name, String cpu, String format) {}

    private static final List<Runner> RUNNERS = List.of(
            new Runner("simulator", "c64", "6502", "prg"),
            new Runner("simulator", "uno", "avr", "hex"),
            new Runner("simulator", "microbit", "cortex-m0", "hex"),
            new Runner("emulator", "vice", "6502", "prg"),
            new Runner("emulator", "simavr", "avr", "hex"),
            new Runner("emulator", "qemu", "cortex-m", "hex"),
            new Runner("emulator", "rp2040js", "cortex-m0", "uf2"));

    /** One of GCC's names for AVR chips with {@code movw} and {@code lpm Z+}, and the flash that those have. */
    private record Family(String name, int leastKb, int mostKb, boolean hasMultiplier) {}

    private static final List<Family> FAMILIES = List.of(
            new Family("avr25", 1, 8, false),
            new Family("avr35", 16, 64, false),
            new Family("avr4", 1, 8, true),
            new Family("avr5", 16, 64, true),
            new Family("avr51", 128, 128, true),
            new Family("avr6", 256, 256, true));

    private final Description keys;
    private final String cpu;

    private BoardReader(Description keys) {
        this.keys = keys;
        cpu = keys.choice("cpu", List.of("6502", "avr", "cortex-m0", "cortex-m3"));
    }

    /** Throws a {@link ual.frontend.diagnostic.Failure} at the line that is wrong. */
    public static Target read(Board.Directory directory) {
        return read(new Description(directory));
    }

    static Target read(Description keys) {
        BoardReader reader = new BoardReader(keys);
        Target target =
                switch (reader.cpu) {
                    case "6502" -> reader.m6502();
                    case "avr" -> reader.avr();
                    default -> reader.cortexM();
                };
        keys.refuseUnasked();
        return target;
    }

    private Target m6502() {
        // The first two pages are the processor's own.
        Region flash = keys.has("flash") ? keys.region("flash", 0x200, 0xFFFF) : null;
        Region ram = keys.region("ram", 0x200, 0xFFFF);
        keys.require(flash == null || !flash.overlaps(ram), "`flash` and `ram` overlap", "flash", "ram");
        Board board = board(memory(flash, ram, 1, FileIdentity.NONE, "prg", "d64"), 0);
        return new M6502Target(board, new ComputerReader(keys, board).read());
    }

    private Target avr() {
        List<String> names = FAMILIES.stream().map(Family::name).toList();
        Family family = FAMILIES.get(names.indexOf(keys.choice("chip.family", names)));
        int bytes = keys.number("chip.flash", family.leastKb * 1024L, family.mostKb * 1024L);
        keys.require(Integer.bitCount(bytes) == 1, "a chip's flash is a power of two", "chip.flash");
        Region flash = keys.region("flash", 0, bytes - 1);
        keys.require(flash.start() == 0, "an AVR's program starts at 0", "flash");
        Region ram = keys.region("ram", 0x60, LAST_AVR_ADDRESS);
        FileIdentity identity = FileIdentity.avr(Integer.parseInt(family.name.substring("avr".length())));
        Core core = new Core(keys.word("chip"), family.name, bytes, family.hasMultiplier);
        return new AvrTarget(board(memory(flash, ram, 1, identity, "elf"), 1), core);
    }

    private Target cortexM() {
        Region flash = keys.region("flash", 0, LAST_CORTEX_ADDRESS);
        Region ram = keys.region("ram", 0x100, LAST_CORTEX_ADDRESS);
        keys.require(flash.start() % 256 == 0, "the vectors must start at a multiple of 256", "flash");
        keys.require(
                (ram.start() | ram.end()) % 4 == 0, "`ram` must be whole words, as in 0x20000000-0x20003FFF", "ram");
        keys.require(!flash.overlaps(ram), "`flash` and `ram` overlap", "flash", "ram");
        List<Integer> stores = keys.numbers("second-stage", 0, 0xFFFF_FFFFL);
        keys.require(
                stores.size() % 2 == 0 && stores.size() <= 2 * MOST_STORES_IN_SECOND_STAGE,
                "this takes at most " + MOST_STORES_IN_SECOND_STAGE + " pairs of an address and a value",
                "second-stage");
        var core = cpu.equals("cortex-m3")
                ? ual.backend.armthumb.instruction.Core.M3
                : ual.backend.armthumb.instruction.Core.M0;
        return new CortexM(board(memory(flash, ram, 4, FileIdentity.ARM, "elf", "uf2"), 4), core, stores);
    }

    private MemoryMap memory(
            @Nullable Region flash, Region ram, int wordBytes, FileIdentity chip, String... ownFormats) {
        List<String> known = Stream.concat(Stream.of(ownFormats), Stream.of("hex", "bin", "s"))
                .toList();
        List<String> formats = List.of(keys.text("formats").split("\\s+", -1));
        formats.forEach(format -> keys.chosen("formats", format, known));
        keys.require(
                !formats.contains("d64")
                        || formats.subList(0, formats.indexOf("d64")).contains("prg"),
                "d64 needs prg before it",
                "formats");
        int family = formats.contains("uf2") ? keys.number("uf2.family", 1, 0xFFFF_FFFFL) : 0;
        return new MemoryMap(keys.word("name"), flash, ram, wordBytes, chip.withFormats(formats, family));
    }

    private Board board(MemoryMap memory, int firstVector) {
        Map<Integer, String> pins = new TreeMap<>();
        List<String> names = keys.list("pins");
        keys.require(names.size() < 256, "there can be at most 255 pins", "pins");
        for (int number = 0; number < names.size(); number++) {
            if (!names.get(number).equals("-")) {
                pins.put(number, names.get(number));
            }
        }
        return new Board(
                keys.directories(),
                memory,
                keys.text("description"),
                keys.number("clock", 1000, 1_000_000_000),
                keys.has("charset")
                        && keys.choice("charset", List.of("utf-8", "ascii")).equals("ascii"),
                pins,
                vectors(firstVector),
                flashing(),
                runner("simulator"),
                emulation());
    }

    /** Only on the 6502, where a number is a source of its one interrupt, may handlers share one. */
    private Map<String, List<Integer>> vectors(int first) {
        Map<String, List<Integer>> vectors = new TreeMap<>();
        for (String name : keys.under("vectors.")) {
            String key = "vectors." + name;
            keys.require(name.matches("[A-Za-z_]\\w*"), "a handler's name is one word", key);
            List<Integer> indexes = keys.numbers(key, first, 255);
            vectors.forEach((other, taken) -> keys.require(
                    cpu.equals("6502") || indexes.stream().noneMatch(taken::contains),
                    "`" + other + "` and `" + name + "` have the same vector",
                    key,
                    "vectors." + other));
            vectors.put(name, indexes);
        }
        return vectors;
    }

    private Board.Flashing flashing() {
        List<String> ways = cpu.equals("avr") ? List.of("avrdude", "drive", "none") : List.of("drive", "none");
        return switch (keys.has("flasher") ? keys.choice("flasher", ways) : "none") {
            case "avrdude" ->
                new Board.Avrdude(
                        keys.word(keys.has("avrdude.part") ? "avrdude.part" : "chip"),
                        keys.word("avrdude.programmer"),
                        keys.numbers("avrdude.baud", 300, 4_000_000));
            case "drive" -> new Board.Drive(keys.word("drive.label"));
            default ->
                new Board.ByHand(
                        keys.has("flasher.advice") ? keys.text("flasher.advice") : "its description names no flasher");
        };
    }

    private Board.@Nullable Emulation emulation() {
        String driver = runner("emulator");
        if (driver == null) {
            return null;
        }
        String machine = driver.equals("qemu") ? keys.word("qemu.machine") : cpu.equals("avr") ? keys.word("chip") : "";
        return new Board.Emulation(driver, machine);
    }

    private @Nullable String runner(String key) {
        if (!keys.has(key)) {
            return null;
        }
        List<Runner> runners = RUNNERS.stream()
                .filter(runner -> runner.key.equals(key) && cpu.startsWith(runner.cpu))
                .toList();
        List<String> names = runners.stream().map(Runner::name).toList();
        Runner runner = runners.get(names.indexOf(keys.choice(key, names)));
        keys.require(
                keys.list("formats").get(0).equals(runner.format),
                "the " + key + " " + runner.name + " needs " + runner.format + " as the first of the `formats`",
                key,
                "formats");
        return runner.name;
    }
}
