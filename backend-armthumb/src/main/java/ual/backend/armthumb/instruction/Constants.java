package ual.backend.armthumb.instruction;

import java.util.List;

/** Makes numbers without a literal. */
public final class Constants {
    private Constants() {}

    /** One or two instructions that put the number in a low register and change the flags; none if it takes more. */
    public static List<Plain> build(int register, int number) {
        int shift = Integer.numberOfTrailingZeros(number);
        if (isByte(number)) {
            return List.of(set(register, number));
        } else if (isByte(number >>> shift)) {
            return List.of(
                    set(register, number >>> shift), Plain.immediate(Form.LSLS_IMMEDIATE, register, register, shift));
        } else if (isByte(~number)) {
            return List.of(set(register, ~number), Plain.of(Form.MVNS, register, register));
        } else if (isByte(number - 0xFF)) {
            return List.of(set(register, 0xFF), Plain.add(register, register, number - 0xFF));
        }
        return List.of();
    }

    public static boolean isByte(int number) {
        return (number & ~0xFF) == 0;
    }

    private static Plain set(int register, int number) {
        return Plain.immediate(Form.MOVS_IMMEDIATE, register, number);
    }
}
