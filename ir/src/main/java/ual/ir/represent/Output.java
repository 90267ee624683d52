package ual.ir.represent;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.ir.Constant;
import ual.ir.Copier;
import ual.ir.Data;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Machine;
import ual.ir.Program;
import ual.ir.Range;
import ual.ir.RuntimeLibrary;
import ual.ir.Type;
import ual.ir.Value;

/** The program under construction, and what all its functions share. */
final class Output {
    private static final Range WIDE_ADDRESSES = new Range(0, 0x3FFFFFFF);

    final Program program;
    final RuntimeLibrary library;
    final Representation.Options options;
    final Machine machine;

    /** The values that may point into a heap that moves. */
    final Set<Value> traced = new HashSet<>();

    /** The functions that have been translated or written, as against linked. */
    final List<Function> written = new ArrayList<>();

    private final Map<Data, byte[]> images = new LinkedHashMap<>();
    private final Map<List<Object>, Function> copies = new HashMap<>();

    Output(Program program, RuntimeLibrary library, Representation.Options options) {
        this.program = program;
        this.library = library;
        this.options = options;
        this.machine = options.machine();
    }

    Range addresses() {
        return machine.pointerBytes() == 2 ? Type.U16.range() : WIDE_ADDRESSES;
    }

    int alignmentOf(Type type) {
        return Math.min(type.bytes(), machine.wordBytes());
    }

    /** A raw function, for callers that all pass this constant. Where it pays, each has a copy to be folded into. */
    Function linkFor(String name, int constant) {
        Function function = library.link(name);
        boolean pays = options.goal() == Goal.SPEED || !machine.hasMultiplier();
        return pays
                ? copies.computeIfAbsent(List.of(name, constant), key -> Copier.duplicate(program, function))
                : function;
    }

    Data addData(String name, Data.Section section, int size, int alignment) {
        Data data = program.addData(name, section, size, alignment);
        if (section == Data.Section.ROM || section == Data.Section.INITIALISED) {
            images.put(data, new byte[size]);
        }
        return data;
    }

    /** Makes {@code size} bytes of a value, from its byte {@code firstByte} up, part of a datum's first contents. */
    void preset(Constant.Address at, int size, Constant value, int firstByte) {
        byte[] image = images.get(at.data());
        if (value instanceof Constant.Address target) {
            at.data().references().add(new Data.Reference(at.offset(), size, firstByte, target));
        } else if (image != null) {
            for (int i = 0; i < size; i++) {
                image[at.offset() + i] = (byte) (((Constant.Int) value).value() >> (8 * (firstByte + i)));
            }
        }
    }

    void finishImages() {
        images.forEach(Data::setContents);
    }
}
