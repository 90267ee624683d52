package ual.ir;

import java.util.Map;

/** Chips for the tests. */
public final class Machines {
    public static final Machine MOS =
            new Machine(1, 2, 40_000, 0x100, 0x2000, false, false, new Costs(250, 256, 2, 6, 0, 0, 0, 0, 2, 80, 300));
    public static final Machine AVR =
            new Machine(1, 2, 2048, 0x100, 0x2000, true, true, new Costs(62, 0, 0, 6, 3, 0xFFFF, 4, 0, 2, 130, 300));
    public static final Machine THUMB =
            new Machine(4, 4, 16_384, 0x100, 0x2000, false, true, new Costs(62, 0, 2, 1, 0, 0, 4, 0, 12, 130, 600));

    /** Its data may reach the last address. */
    private static final Machine CROWDED = new Machine(1, 2, 40_000, 0x100, 0, false, false, MOS.costs());

    /** It repeats a loop's round, but writes no loop out in full. */
    private static final Machine GROUPING =
            new Machine(4, 4, 16_384, 0x100, 0x2000, false, true, new Costs(62, 0, 2, 1, 0, 0, 4, 0, 12, 0, 600));

    public static final Map<String, Machine> BY_NAME =
            Map.of("mos", MOS, "avr", AVR, "thumb", THUMB, "crowded", CROWDED, "grouping", GROUPING);

    private Machines() {}
}
