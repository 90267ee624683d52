package ual.ir.represent;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Place;
import ual.ir.Range;
import ual.ir.Rejection;
import ual.ir.Type;
import ual.ir.infer.Facts;

/** The strings in ROM. Each is there once, and those of one byte that the program computes lie in a table. */
final class Literals {
    static final int CHARACTERS = 256;

    private final Output output;
    private final Type count;
    private final int mark;
    private final int entryBytes;
    private final Map<String, Constant.Address> addresses = new HashMap<>();
    private final Range tabled;
    private Constant.@Nullable Address table;

    /**
     * @param count the type of the count that starts every string
     * @param mark what a reference has added to the address
     */
    Literals(Output output, Facts facts, Type count, int mark) {
        this.output = output;
        this.count = count;
        this.mark = mark;
        entryBytes = HeapShape.align(count.bytes() + 1, output.alignmentOf(count));
        tabled = facts.sites().stream()
                .filter(site -> site.isLiteral() && site.constant() == null)
                .map(site -> site.elements().range())
                .reduce(Range.NONE, Range::union);
    }

    Constant.Address of(String text) {
        if (text.length() > Type.U16.range().max()) {
            throw new Rejection(
                    Rejection.Reason.TOO_LARGE,
                    Place.NOWHERE,
                    "a string of " + text.length() + " bytes does not fit: on a chip the most is 65,535",
                    List.of());
        }
        if (text.length() == 1 && tabled.contains(text.charAt(0))) {
            return table().plus((text.charAt(0) - tabled.min()) * entryBytes);
        }
        return addresses.computeIfAbsent(text, bytes -> {
            Constant.Address address = reserve(count.bytes() + bytes.length());
            write(address, bytes);
            return address.plus(mark);
        });
    }

    Operand character(Emitter out, Operand value) {
        return out.op(Op.ADD, table(), out.op(Op.MUL, out.op(Op.SUB, value, tabled.min()), entryBytes));
    }

    private Constant.Address table() {
        if (table == null) {
            Constant.Address first = reserve((tabled.max() - tabled.min() + 1) * entryBytes);
            for (int value = tabled.min(); value <= tabled.max(); value++) {
                write(first.plus((value - tabled.min()) * entryBytes), Character.toString(value));
            }
            table = first.plus(mark);
        }
        return table;
    }

    private Constant.Address reserve(int size) {
        return output.addData("string", Data.Section.ROM, size, output.alignmentOf(count))
                .address();
    }

    private void write(Constant.Address at, String bytes) {
        output.preset(at, count.bytes(), Constant.of(bytes.length()), 0);
        for (int i = 0; i < bytes.length(); i++) {
            output.preset(at.plus(count.bytes() + i), 1, Constant.of(bytes.charAt(i)), 0);
        }
    }
}
