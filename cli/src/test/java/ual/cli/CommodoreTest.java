package ual.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import ual.simulation.emulator.Host;
import ual.simulation.emulator.LocalHost;

/** Disk images, crunched programs and screenshots. */
class CommodoreTest {
    private final LocalHost host = new LocalHost();

    @AfterEach
    void removeFiles() {
        host.close();
    }

    /** A word that starts with ~ is a path in the host's directory. */
    private String ual(String line) {
        List<String> words = Arrays.stream(line.split(" "))
                .map(word -> word.replace("~", host.directory() + "/"))
                .toList();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        int status = Main.run(words, InputStream.nullInputStream(), out, out);
        return out.toString(UTF_8) + "[" + status + "]";
    }

    private void requireVice() {
        if (host.ask("c1541", "-help").status() == Host.NOT_FOUND && !Boolean.getBoolean("ual.requireTools")) {
            System.out.println("Skipped a test of the C64's files: VICE is not installed");
            assumeTrue(false);
        }
    }

    /** Sums a text with long runs, short repeats and stretches that do not repeat. */
    private void writeProgram(int size) {
        Random random = new Random(size);
        StringBuilder text = new StringBuilder();
        while (text.length() < size) {
            text.append("z".repeat(random.nextInt(600))).append("abc".repeat(random.nextInt(9)));
            random.ints(random.nextInt(600), 'a', 'z').forEach(text::appendCodePoint);
        }
        String main = "function main() local h = 0 for c in text do h = h + h + h + c end print(h) return 9 end";
        host.put("p.ual", ("package main\ntext = \"" + text + "\"\n" + main).getBytes(UTF_8));
    }

    /** The largest lies partly under BASIC's ROM, and unpacks over its own packed form. */
    @ParameterizedTest
    @ValueSource(ints = {2000, 9000, 46_000})
    void aCrunchedProgramIsSmallerAndDoesTheSame(int size) {
        writeProgram(size);
        assertThat(ual("build ~p.ual -t c64 --crunch -o ~p.prg")).contains("crunched from");
        long crunched = host.directory().resolve("p.prg").toFile().length();
        ual("build ~p.ual -t c64 -o ~p.prg");
        assertThat(host.directory().resolve("p.prg").toFile().length()).isGreaterThan(crunched + size / 4);
        assertThat(ual("run ~p.ual -t c64 --crunch")).isEqualTo(ual("run ~p.ual"));
    }

    @Test
    void aTinyProgramIsLeftAsItIs() {
        host.put("p.ual", "package main\nfunction main() end".getBytes(UTF_8));
        assertThat(ual("build ~p.ual -t c64 --crunch -o ~p.prg"))
                .startsWith("warning: not crunched")
                .endsWith("[0]");
    }

    @Test
    void c1541ReadsAFullDisk() throws IOException {
        requireVice();
        writeProgram(1000);
        StringBuilder flags = new StringBuilder();
        byte[] contents = new byte[254 * 32 + 1];
        new Random(1).nextBytes(contents);
        for (int i = 0; i < 19; i++) {
            host.put("file" + i, contents);
            flags.append(" --disk-file ~file").append(i);
        }
        assertThat(ual("build ~p.ual -t c64 -o ~game.d64" + flags)).endsWith("[0]");
        byte[] disk = Files.readAllBytes(host.directory().resolve("game.d64"));
        assertThat(host.ask("c1541", "game.d64", "-list", "-read", "file18,s", "back")
                        .text())
                .containsPattern("\"game\" +prg")
                .containsPattern("33 +\"file18\" +seq");
        assertThat(host.directory().resolve("back")).hasBinaryContent(contents);
        host.ask("c1541", "game.d64", "-validate");
        assertThat(host.directory().resolve("game.d64"))
                .as("the map of free sectors, rebuilt")
                .hasBinaryContent(disk);
        host.put("large", new byte[20_000]);
        assertThat(ual("build ~p.ual -t c64 -o ~game.d64 --disk-file ~large" + flags))
                .contains("the disk is full")
                .endsWith("[2]");
    }

    @Test
    void viceLoadsACrunchedProgramFromTheDisk() {
        requireVice();
        writeProgram(2000);
        ual("build ~p.ual -t c64 --crunch -o ~game.d64");
        String roms = " -kernal $r/kernal -basic $r/basic -chargen $r/chargen";
        String drive = " -drive8type 0 +drive8truedrive -iecdevice8 -device8 1 -8 game.d64";
        String typing = " -keybuf 'load\"*\",8\\nrun\\n'";
        String vice = "x64sc -default -console -warp -sounddev dummy -debugcart -limitcycles 40000000";
        assertThat(host.ask("sh", "-c", "r=/usr/share/open-roms/C64; " + vice + roms + drive + typing)
                        .status())
                .isEqualTo(9);
    }

    @Test
    void aScreenshotShowsWhatTheProgramDid() throws IOException {
        requireVice();
        host.put(
                "p.ual",
                "package main\nimport \"mem\"\nfunction main() mem.Poke(0xD020, 0) print(1) return 4 end"
                        .getBytes(UTF_8));
        assertThat(ual("run ~p.ual -t c64 --screenshot ~s.png --max-cycles 300000"))
                .isEqualTo("1\n[4]");
        BufferedImage screen = ImageIO.read(host.directory().resolve("s.png").toFile());
        assertThat(screen.getRGB(2, 2) & 0xFFFFFF).isZero();
        assertThat(screen.getRGB(190, 220) & 0xFFFFFF).isNotZero();
    }
}
