package ual.codegen.link;

import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import ual.ir.Place;

/** The files that an image can be written as. */
public enum OutputFormat {
    /** Commodore's: the load address, then the bytes. */
    PRG(".prg"),
    HEX(".hex"),
    BIN(".bin"),
    ELF(".elf"),
    UF2(".uf2"),
    ASSEMBLY(".s");

    private final String extension;

    OutputFormat(String extension) {
        this.extension = extension;
    }

    /** The format that a file's extension asks for, in either case. */
    public static Optional<OutputFormat> ofFile(String name) {
        for (OutputFormat format : values()) {
            if (name.toLowerCase(Locale.ROOT).endsWith(format.extension)) {
                return Optional.of(format);
            }
        }
        return Optional.empty();
    }

    /** The one that people load or flash on such a board. */
    public static OutputFormat usualFor(MemoryMap map) {
        return ofFile("." + map.identity().extensions().get(0)).orElseThrow();
    }

    /** With its dot. */
    public String extension() {
        return extension;
    }

    public boolean suits(MemoryMap map) {
        return map.identity().extensions().contains(extension.substring(1));
    }

    /** The file's contents. Only assembly asks for {@link Image#listing source lines}. */
    public byte[] write(Image image, Function<Place, String> sourceLines) {
        return switch (this) {
            case PRG -> withLoadAddress(image.origin(), image.bytes());
            case HEX -> IntelHex.write(image.origin(), image.bytes()).getBytes(StandardCharsets.US_ASCII);
            case BIN -> image.bytes();
            case ELF -> Elf.write(image);
            case UF2 ->
                Uf2.write(image.origin(), image.bytes(), image.map().identity().uf2Family());
            case ASSEMBLY -> image.listing(sourceLines).getBytes(StandardCharsets.UTF_8);
        };
    }

    private static byte[] withLoadAddress(int origin, byte[] bytes) {
        byte[] file = new byte[bytes.length + 2];
        file[0] = (byte) origin;
        file[1] = (byte) (origin >> 8);
        System.arraycopy(bytes, 0, file, 2, bytes.length);
        return file;
    }
}
