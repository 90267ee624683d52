package ual.compiler.board;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.inline.AssemblyParser;
import ual.backend.m6502.inline.InlineCode;
import ual.backend.m6502.isa.Addresses;
import ual.backend.m6502.isa.Resource;
import ual.backend.m6502.support.Computer;
import ual.backend.m6502.support.Computer.Launcher;
import ual.codegen.Board;
import ual.codegen.assembly.Item;
import ual.codegen.link.MemoryMap;
import ual.codegen.link.MemoryMap.Region;
import ual.ir.Assembly;
import ual.ir.Cpu;
import ual.ir.Place;
import ual.ir.Rejection;

/** Reads the keys that only a board with a 6502 has. */
record ComputerReader(Description keys, Board board) {
    private static final int LAST = Addresses.END - 1;
    /** Enough for the pointers of the program and of its handlers, beside the bytes that have fixed jobs. */
    private static final int LEAST_ZERO_PAGE = 48;
    /** The way in and the way out are shorter than this. */
    private static final int STARTUP_BYTES = 0x1FF;

    private static final int UNPACKER_BYTES = 200;

    Computer read() {
        MemoryMap map = board.memory();
        Region flash = map.flash();
        Launcher launcher = Launcher.valueOf(
                keys.choice("launcher", List.of("basic", "call", "reset")).toUpperCase(Locale.ROOT));
        keys.require(
                launcher != Launcher.RESET || (flash != null && flash.end() == Addresses.END),
                "to start from reset, `flash` must reach the vectors, which end at $FFFF",
                "launcher",
                "flash");
        List<Region> blocks = keys.regions("blocks", 0x200, LAST);
        List<Region> taken = flash == null
                ? List.of(new Region(map.origin(), map.origin() + STARTUP_BYTES))
                : List.of(flash, map.ram());
        keys.require(
                taken.stream().noneMatch(region -> blocks.stream().anyMatch(region::overlaps)),
                "`blocks` must lie outside "
                        + (flash == null ? "the first " + STARTUP_BYTES + " bytes of `ram`" : "`flash` and `ram`"),
                "blocks",
                "ram",
                "flash");
        Region aligned = keys.has("blocks.aligned") ? keys.region("blocks.aligned", 0x200, LAST) : null;
        keys.require(
                aligned == null || blocks.stream().anyMatch(region -> region.contains(aligned)),
                "`blocks.aligned` must lie inside `blocks`",
                "blocks.aligned",
                "blocks");
        List<Region> devices =
                keys.has("devices") ? keys.regions("devices", 0, LAST) : List.of(new Region(0, Addresses.END));
        Computer.ZeroPageUse zeroPage = zeroPage();
        Addresses addresses = new Addresses(devices, keys.number("zero-page.products", 0, 0xFF));
        return new Computer(launcher, addresses, zeroPage, blocks, aligned, covered(), irq(launcher), unpacker());
    }

    private Computer.ZeroPageUse zeroPage() {
        keys.text("zero-page");
        List<Region> free = keys.regions("zero-page", 0, 0xFF);
        keys.require(
                free.stream().allMatch(region -> region.size() >= 4), "each range needs 4 bytes or more", "zero-page");
        Region borrowed =
                keys.has("zero-page.borrowed") ? keys.region("zero-page.borrowed", 1, 0xFF) : new Region(0, 0);
        long bytes = IntStream.range(0, 0x100)
                .mapToObj(address -> new Region(address, address + 1))
                .filter(each -> borrowed.contains(each) || free.stream().anyMatch(each::overlaps))
                .count();
        keys.require(
                bytes >= LEAST_ZERO_PAGE,
                "a program needs " + LEAST_ZERO_PAGE + " bytes of zero page, free or borrowed; this gives " + bytes,
                "zero-page",
                "zero-page.borrowed");
        Map<String, Region> jobs = new TreeMap<>();
        int scratch = job("zero-page.scratch", 1, List.of(new Region(0, 0x100)), jobs);
        job("zero-page.products", 8, free, jobs);
        return new Computer.ZeroPageUse(
                free,
                borrowed,
                scratch,
                job("zero-page.stack", 2, free, jobs),
                job("zero-page.temporaries", 4, free, jobs));
    }

    /** The first of some bytes in a row, which no earlier job has. */
    private int job(String key, int bytes, List<Region> free, Map<String, Region> jobs) {
        int start = keys.number(key, 0, 0xFF);
        Region wanted = new Region(start, start + bytes);
        keys.require(
                free.stream().anyMatch(region -> region.contains(wanted)),
                "the " + bytes + " bytes of `" + key + "` must lie in one range of `zero-page`",
                key,
                "zero-page");
        jobs.forEach((other, taken) ->
                keys.require(!taken.overlaps(wanted), "`" + key + "` overlaps `" + other + "`", key, other));
        jobs.put(key, wanted);
        return start;
    }

    private Computer.@Nullable Covered covered() {
        if (!keys.has("covered")) {
            return null;
        }
        Region ram = board.memory().ram();
        int start = keys.number("covered", ram.start() + STARTUP_BYTES, ram.end() - 1);
        return new Computer.Covered(start, code("covered.open", false), code("covered.close", true));
    }

    private Computer.Irq irq(Launcher launcher) {
        Integer vector =
                launcher != Launcher.RESET && keys.has("irq.vector") ? keys.number("irq.vector", 0, LAST - 1) : null;
        Map<Integer, List<Item>> tests = new TreeMap<>();
        Map<String, List<Item>> stops = new TreeMap<>();
        board.vectors().forEach((name, sources) -> {
            keys.require(
                    vector != null || launcher == Launcher.RESET,
                    "no interrupt can reach a handler without `irq.vector`, or `launcher = reset`",
                    "vectors." + name,
                    "irq.vector");
            sources.forEach(source -> tests.put(source, code("irq.test." + source, false)));
            stops.put(name, keys.has("irq.stop." + name) ? code("irq.stop." + name, true) : List.of());
        });
        if (vector == null) {
            return new Computer.Irq(tests, stops, null, "", List.of());
        }
        String system = keys.has("irq.system")
                ? keys.choice("irq.system", List.copyOf(board.vectors().keySet()))
                : "";
        keys.require(
                board.vectors().getOrDefault(system, List.of()).size() < 2,
                "that handler must have one source",
                "irq.system");
        return new Computer.Irq(tests, stops, vector, system, keys.numbers("irq.safe-calls", 0, LAST));
    }

    private Computer.@Nullable Unpacker unpacker() {
        if (board.memory().flash() != null || !keys.has("crunch.unpacker")) {
            return null;
        }
        int start = keys.number("crunch.unpacker", 0x100, Addresses.END - UNPACKER_BYTES);
        Region code = new Region(start, start + UNPACKER_BYTES);
        keys.require(
                !code.overlaps(board.memory().ram()),
                "the unpacker's " + UNPACKER_BYTES + " bytes must lie outside `ram`",
                "crunch.unpacker",
                "ram");
        return new Computer.Unpacker(code, keys.number("crunch.zero-page", 0, 0xF8));
    }

    /** On the way out, the carry says whether to start again. */
    private List<Item> code(String key, boolean keepsCarry) {
        try {
            Assembly text = new Assembly(Cpu.M6502, keys.text(key).replace(';', '\n'), List.of());
            InlineCode code = AssemblyParser.parse(text, Place.NOWHERE);
            keys.require(
                    !keepsCarry || (code.changes() & Resource.CARRY) == 0, "this code must leave the carry alone", key);
            return List.copyOf(code.items());
        } catch (Rejection wrong) {
            throw keys.error(wrong.getMessage() + "; " + String.join("; ", wrong.notes()), key);
        }
    }
}
