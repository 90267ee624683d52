package ual.simulation.simulator;

/**
 * The C64's two CIAs and the video chip's raster, as the KERNAL leaves them. The other registers only hold what is
 * written to them. Time is brought up to date only when a register is used or an event is due.
 */
final class C64Devices {
    private static final int CONTROL = 0xD011;
    private static final int RASTER = 0xD012;
    private static final int VIDEO_FLAGS = 0xD019;
    private static final int VIDEO_MASK = 0xD01A;
    private static final int CYCLES_PER_LINE = 63;
    private static final int LINES = 312;
    private static final int CYCLES_PER_JIFFY = 16_421;

    final Port userPort;
    final C64Controls controls = new C64Controls();
    private final Cia first;
    private final Cia second;
    private final Simulator board;
    private final byte[] registers = new byte[0x1000];
    private long updatedAt;
    private boolean rasterFlag;

    /** The cycle before which no interrupt can come. */
    long quietUntil;

    C64Devices(Simulator board) {
        this.board = board;
        userPort = new Port("PB", 8, board);
        first = new Cia(new Port("keyboard", 8, board));
        second = new Cia(userPort);
        write(CONTROL, 0x1B);
        write(0xDC04, CYCLES_PER_JIFFY & 0xFF);
        write(0xDC05, CYCLES_PER_JIFFY >> 8);
        write(0xDC00, 0x7F);
        write(0xDC02, 0xFF);
        write(0xDC0D, 0x81);
        write(0xDC0E, 0x11);
    }

    void update() {
        long passed = board.now() - updatedAt;
        rasterFlag |= passed >= cyclesToRaster();
        first.advance(passed);
        second.advance(passed);
        updatedAt = board.now();
        long quiet = Math.min(cyclesToRaster(), Math.min(first.quietCycles(), second.quietCycles()));
        quietUntil = wantsInterrupt() ? 0 : updatedAt + quiet;
    }

    private long cyclesToRaster() {
        int line = (register(RASTER) & 0xFF) | ((register(CONTROL) & 0x80) << 1);
        return line >= LINES
                ? Integer.MAX_VALUE
                : Math.floorMod((long) line * CYCLES_PER_LINE - updatedAt - 1, LINES * CYCLES_PER_LINE) + 1;
    }

    boolean wantsInterrupt() {
        return first.interrupts() || videoInterrupts();
    }

    boolean videoInterrupts() {
        return rasterFlag && (register(VIDEO_MASK) & 1) != 0;
    }

    boolean wantsNmi() {
        return second.interrupts();
    }

    void hurryTimers() {
        first.hurryTimers();
        second.hurryTimers();
        quietUntil = 0;
    }

    int read(int address) {
        update();
        quietUntil = 0;
        int line = (int) (board.now() / CYCLES_PER_LINE % LINES);
        return switch (address >> 8 == 0xDC || address >> 8 == 0xDD ? address >> 8 : address) {
            case 0xDC -> first.read(address & 15) & controls.lines(address & 15, first.read(0));
            case 0xDD -> second.read(address & 15);
            case RASTER -> line & 0xFF;
            case CONTROL -> (register(CONTROL) & 0x7F) | ((line >> 8) << 7);
            case VIDEO_FLAGS -> 0x70 | (rasterFlag ? 1 : 0) | (videoInterrupts() ? 0x80 : 0);
            default -> register(address);
        };
    }

    void write(int address, int value) {
        update();
        quietUntil = 0;
        if (address >> 8 == 0xDC) {
            first.write(address & 15, value);
        } else if (address >> 8 == 0xDD) {
            second.write(address & 15, value);
            userPort.report();
        } else if (address == VIDEO_FLAGS) {
            rasterFlag &= (value & 1) == 0;
        } else {
            registers[address & 0xFFF] = (byte) value;
        }
    }

    private int register(int address) {
        return registers[address & 0xFFF] & 0xFF;
    }
}
