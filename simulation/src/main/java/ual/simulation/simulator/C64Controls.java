package ual.simulation.simulator;

/**
 * The keyboard and the joysticks, which pull lines of the first CIA's ports low. They are driven as pins, low while
 * pressed: {@code KEY0} to {@code KEY63} by place in the matrix, and {@code JOY10} to {@code JOY24} by port and bit.
 */
final class C64Controls {
    private static final int PORT_A = 0;
    private static final int PORT_B = 1;

    private long keys;
    /** Port 2's switches, then port 1's: in the order of the CIA's ports. */
    private int switches;

    /** Says whether the pin is one of these. */
    boolean drive(String pin, boolean isHigh) {
        if (pin.startsWith("KEY")) {
            long key = 1L << Integer.parseInt(pin.substring(3));
            keys = isHigh ? keys & ~key : keys | key;
        } else if (pin.startsWith("JOY")) {
            int bit = 1 << (Integer.parseInt(pin.substring(4)) + (pin.charAt(3) == '1' ? 8 : 0));
            switches = isHigh ? switches & ~bit : switches | bit;
        }
        return pin.startsWith("KEY") || pin.startsWith("JOY");
    }

    /** A mask for a read of the register, while port A selects the keyboard's rows by its low lines. */
    int lines(int register, int portA) {
        int low = register == PORT_A ? switches : 0;
        if (register == PORT_B) {
            low = switches >> 8;
            for (int row = 0; row < 8; row++) {
                low |= (portA & (1 << row)) == 0 ? (int) (keys >> (8 * row)) : 0;
            }
        }
        return ~low & 0xFF;
    }
}
