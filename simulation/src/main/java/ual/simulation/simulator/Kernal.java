package ual.simulation.simulator;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The KERNAL's documented calls for the keyboard, the screen and sequential files, with an empty disk in drive 8.
 *
 * <p>Each call spoils the registers that the real one may, the stack below the caller's, and the zero page that the
 * screen editor and the interrupt work in.
 */
final class Kernal {
    private static final int STATUS = 0x90;
    private static final int IS_PAL = 0x02A6;
    private static final int END_OF_FILE = 0x40;
    private static final int READ_TIMEOUT = 0x02;
    private static final int COMMAND_CHANNEL = 15;
    private static final int DRIVE = 8;
    private static final int DEEPEST_CALL = 16;
    private static final int[] SCRATCH = {0x91, 0xC5, 0xCB, 0xCD, 0xCE, 0xD1, 0xD2, 0xD7, 0xF3, 0xF4, 0xF5, 0xF6};
    private static final String NO_ERROR = "00, OK,00,00\r";

    private final Mos6502 cpu;
    private final byte[] ram;
    private final Simulator board;
    private final Map<String, ByteArrayOutputStream> disk = new TreeMap<>();
    private final Map<Integer, Channel> open = new TreeMap<>();
    private @Nullable Channel input;
    private @Nullable Channel output;
    private String driveMessage = NO_ERROR;
    private String name = "";
    private int number;
    private int device;
    private int secondary;

    /** An open file. One that the drive refused has no contents and takes none. */
    private static final class Channel {
        boolean isCommands;
        byte[] contents = new byte[0];
        int position;
        ByteArrayOutputStream written = new ByteArrayOutputStream();
    }

    Kernal(Mos6502 cpu, byte[] ram, Simulator board) {
        this.cpu = cpu;
        this.ram = ram;
        this.board = board;
        ram[STATUS] = 0;
        ram[IS_PAL] = 1;
    }

    void call(int entry) {
        if (cpu.decimal || cpu.stackPointer < DEEPEST_CALL) {
            throw new Crash("KERNAL call in decimal mode or with the hardware stack full");
        }
        cpu.carry = false;
        switch (entry) {
            case 0xFFD2 -> put();
            case 0xFFCF -> cpu.a = cpu.flags(input == null ? typed(board.terminal.read(), '\r') : get(input));
            case 0xFFE4 -> {
                spoilIndexes();
                cpu.a = cpu.flags(input == null ? typed(board.terminal.poll(), 0) : get(input));
            }
            case 0xFFB7 -> cpu.a = cpu.flags(ram[STATUS]);
            case 0xFFBA -> {
                number = cpu.a;
                device = cpu.x;
                secondary = cpu.y;
            }
            case 0xFFBD -> {
                int at = cpu.x | (cpu.y << 8);
                name = new String(ram, at, Math.min(cpu.a, ram.length - at), StandardCharsets.ISO_8859_1);
            }
            case 0xFFC0 -> finish(open());
            case 0xFFC3 -> {
                open.remove(cpu.a);
                finish(0);
            }
            case 0xFFC6 -> input = select();
            case 0xFFC9 -> output = select();
            case 0xFFCC -> {
                input = null;
                output = null;
                cpu.a = 0;
                cpu.x = 3;
            }
            case 0xFFF0 -> board.terminal.moveCursor(cpu.y, cpu.x);
            case 0xFF9F, 0xFFEA -> spoilIndexes(); // SCNKEY and UDTIM: GETIN asks the terminal itself.
            case 0xFFB1, 0xFF93, 0xFFAE -> {} // LISTEN, SECOND and UNLSN, which only repeat what CLOSE does.
            case 0xFF90 -> {} // SETMSG: there are no messages to turn off.
            default -> throw new Crash("jump into ROM, to no KERNAL call that the simulator knows");
        }
        for (int address : SCRATCH) {
            ram[address] = (byte) (ram[address] + 0x35);
        }
        Simulator.fillWithGarbage(ram, 0x101 + cpu.stackPointer - DEEPEST_CALL, 0x101 + cpu.stackPointer);
    }

    private void put() {
        cpu.flags(cpu.a);
        if (output != null) {
            output.written.write(cpu.a);
            return;
        }
        // Commodore's screen editor ends with CLI.
        cpu.interruptsOff = false;
        if (Petscii.isVisible(cpu.a)) {
            board.noteOutput();
            board.terminal.showPetscii(cpu.a);
        }
    }

    private int typed(int key, int otherwise) {
        if (key < 0 && otherwise != 0) {
            ram[STATUS] = END_OF_FILE;
        }
        return key < 0 ? otherwise : Petscii.fromAscii(key);
    }

    private int get(Channel channel) {
        if (channel.isCommands && channel.position == channel.contents.length) {
            channel.contents = driveMessage.getBytes(StandardCharsets.ISO_8859_1);
            channel.position = 0;
            driveMessage = NO_ERROR;
        }
        if (channel.position == channel.contents.length) {
            ram[STATUS] |= END_OF_FILE | READ_TIMEOUT;
            return '\r';
        }
        if (channel.position == channel.contents.length - 1) {
            ram[STATUS] |= END_OF_FILE;
        }
        return channel.contents[channel.position++] & 0xFF;
    }

    /** Opens the file that SETLFS and SETNAM described, and gives the KERNAL's error number. */
    private int open() {
        if (open.containsKey(number)) {
            return 2;
        }
        if (open.size() == 10) {
            return 1;
        }
        if (device != DRIVE) {
            return 5;
        }
        ram[STATUS] = 0;
        Channel channel = new Channel();
        open.put(number, channel);
        String[] parts = name.substring(name.indexOf(':') + 1).split(",", -1);
        channel.isCommands = (secondary & 15) == COMMAND_CHANNEL;
        if (channel.isCommands) {
            if (name.startsWith("S")) {
                driveMessage = "01, FILES SCRATCHED,0" + (disk.remove(parts[0]) == null ? 0 : 1) + ",00\r";
            }
        } else {
            String mode = parts.length > 1 ? parts[parts.length - 1] : "R";
            driveMessage = attach(channel, parts[0], secondary == 1 ? "W" : mode);
        }
        return 0;
    }

    private String attach(Channel channel, String file, String mode) {
        ByteArrayOutputStream existing = disk.get(file);
        if (mode.startsWith("W")) {
            if (existing != null && !name.startsWith("@")) {
                return "63,FILE EXISTS,00,00\r";
            }
            disk.put(file, channel.written);
        } else if (existing == null) {
            return "62,FILE NOT FOUND,00,00\r";
        } else if (mode.startsWith("A")) {
            channel.written = existing;
        } else {
            channel.contents = existing.toByteArray();
        }
        return NO_ERROR;
    }

    private @Nullable Channel select() {
        Channel channel = open.get(cpu.x);
        ram[STATUS] = 0;
        finish(channel == null ? 3 : 0);
        return channel;
    }

    private void finish(int error) {
        spoilIndexes();
        cpu.carry = error != 0;
        cpu.a = cpu.flags(error != 0 ? error : DRIVE);
    }

    private void spoilIndexes() {
        cpu.x ^= 0x6B;
        cpu.y ^= 0xD4;
    }
}
