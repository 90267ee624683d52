package ual.codegen.assembly;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import ual.ir.Place;

/** The items that all CPUs share, beside {@link Label}. */
public sealed interface Directive extends Item {
    /** The instructions that follow came from this line. The listing leaves out repeats and {@link Place#NOWHERE}. */
    record SourceLine(Place place) implements Directive {
        @Override
        public int size(Site site) {
            return 0;
        }

        @Override
        public void encode(Site site, Encoding out) {}

        @Override
        public List<String> print(Site site) {
            return List.of(site.syntax().comment(place.file() + ":" + place.line()));
        }
    }

    /** Zeros up to the next address that is a multiple of {@code boundary}. */
    record Align(int boundary) implements Directive {
        @Override
        public int size(Site site) {
            return Math.floorMod(-site.address(), boundary);
        }

        @Override
        public void encode(Site site, Encoding out) {
            out.add(0, size(site));
        }

        @Override
        public List<String> print(Site site) {
            return size(site) == 0 ? List.of() : List.of(site.syntax().zeros(size(site)));
        }
    }

    /** The {@code count} bytes of a value, little-endian, from its byte {@code firstByte} upwards. */
    record Word(int count, int firstByte, Expression value) implements Directive {
        @Override
        public int size(Site site) {
            return count;
        }

        @Override
        public void encode(Site site, Encoding out) {
            out.add(site.valueOf(value) >>> (8 * firstByte), count);
        }

        @Override
        public List<String> print(Site site) {
            return List.of(site.syntax().number(count, firstByte, site.textOf(value)));
        }
    }

    /** Fixed bytes. They are listed as numbers, so that no text of the user's can be taken for assembly. */
    final class Bytes implements Directive {
        private static final int PER_LINE = 16;

        private final byte[] bytes;

        public Bytes(byte[] bytes) {
            this.bytes = bytes.clone();
        }

        public int length() {
            return bytes.length;
        }

        @Override
        public int size(Site site) {
            return bytes.length;
        }

        @Override
        public void encode(Site site, Encoding out) {
            for (byte each : bytes) {
                out.add(each, 1);
            }
        }

        @Override
        public List<String> print(Site site) {
            List<String> lines = new ArrayList<>();
            for (int start = 0; start < bytes.length; start += PER_LINE) {
                int end = Math.min(bytes.length, start + PER_LINE);
                StringJoiner numbers = new StringJoiner(", ", ".byte ", "");
                StringBuilder text = new StringBuilder();
                int legible = 0;
                for (int i = start; i < end; i++) {
                    boolean isLegible = bytes[i] >= ' ' && bytes[i] <= '~';
                    numbers.add(Integer.toString(bytes[i] & 0xFF));
                    text.append(isLegible ? (char) bytes[i] : '.');
                    legible += isLegible ? 1 : 0;
                }
                boolean isText = 3 * legible >= 2 * (end - start);
                lines.add(numbers + (isText ? "  " + site.syntax().comment("\"" + text + "\"") : ""));
            }
            return lines;
        }
    }
}
