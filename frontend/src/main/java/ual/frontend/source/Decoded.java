package ual.frontend.source;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The text of a file, and where its encoding had to be guessed. */
record Decoded(String text, Source.@Nullable Doubt doubt) {
    private static final Charset WINDOWS = Charset.forName("windows-1252");

    /**
     * Reads UTF-8, in which any stray byte is one of Windows-1252; or Windows-1252, if nothing shows it to be UTF-8.
     *
     * @param start the length of the byte-order mark, which settles that it is UTF-8
     */
    static Decoded of(byte[] bytes, int start) {
        ByteBuffer in = ByteBuffer.wrap(bytes, start, bytes.length - start);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
        BitSet strays = new BitSet();
        int firstByte = 0;
        while (utf8.decode(in, out, true).isError()) {
            byte stray = in.get();
            firstByte = strays.isEmpty() ? stray & 0xFF : firstByte;
            strays.set(out.position());
            out.put(new String(new byte[] {stray}, WINDOWS));
        }
        String text = out.flip().toString();
        if (strays.isEmpty()) {
            return new Decoded(text, null);
        }
        if (start == 0 && !showsUtf8(text, strays)) {
            return new Decoded(new String(bytes, WINDOWS), null);
        }
        String message = String.format(
                Locale.ROOT,
                "the byte 0x%02X is not UTF-8, as the rest of this file is, and is read as Windows-1252%s",
                firstByte,
                strays.cardinality() == 1 ? "" : "; there are " + strays.cardinality() + " such bytes");
        return new Decoded(text, new Source.Doubt(strays.nextSetBit(0), message));
    }

    /**
     * Windows-1252 can look like UTF-8 by chance, where a word ends in an accented letter and a quote or a no-break space
     * follows. That gives a character of some far script in the middle of Latin letters.
     */
    private static boolean showsUtf8(String text, BitSet strays) {
        CharsetEncoder western = WINDOWS.newEncoder();
        int doubtful = 0;
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) >= 0x80 && !strays.get(i)) {
                boolean endsWord = i > 0 && text.charAt(i - 1) <= 0xFF && Character.isLetter(text.charAt(i - 1));
                if (!endsWord || western.canEncode(text.charAt(i))) {
                    return true;
                }
                doubtful++;
            }
        }
        return doubtful > strays.cardinality();
    }
}
