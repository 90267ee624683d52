package ual.simulation.simulator;

/** The C64's lower-case character set, with the stand-ins for the ASCII characters that it lacks. */
public final class Petscii {
    private static final String LACKING = "\n_|{}~\\`";
    private static final String STAND_INS = "\r\u00A4\u00DD\u00B3\u00AB\u00B1\u00BF\u00AD";
    private static final int SELECT_LOWER_CASE = 0x0E;
    private static final int LOCK_CASE = 0x08;

    private Petscii() {}

    /** Whether the code is text, and not one of the two with which a program sets up the screen. */
    public static boolean isVisible(int code) {
        return code != SELECT_LOWER_CASE && code != LOCK_CASE;
    }

    public static int toAscii(int code) {
        if (code >= 0x41 && code <= 0x5A) {
            return code + 0x20;
        }
        if (code >= 0xC1 && code <= 0xDA) {
            return code - 0x80;
        }
        int standIn = STAND_INS.indexOf(code);
        return standIn < 0 ? code : LACKING.charAt(standIn);
    }

    public static int fromAscii(int character) {
        if (character >= 'a' && character <= 'z') {
            return character - 0x20;
        }
        if (character >= 'A' && character <= 'Z') {
            return character + 0x80;
        }
        int lacking = LACKING.indexOf(character);
        return lacking < 0 ? character : STAND_INS.charAt(lacking);
    }
}
