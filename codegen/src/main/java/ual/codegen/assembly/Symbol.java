package ual.codegen.assembly;

import java.util.Locale;
import ual.ir.Data;
import ual.ir.Function;

/** A byte address that the linker supplies. */
public sealed interface Symbol permits Label, Symbol.OfFunction, Symbol.OfData, Symbol.Boundary {
    static Symbol of(Function function) {
        return new OfFunction(function);
    }

    static Symbol of(Data data) {
        return new OfData(data);
    }

    /** For people: it need not be unique or an identifier, and is empty for a label inside a routine. */
    String title();

    record OfFunction(Function function) implements Symbol {
        @Override
        public String title() {
            return function.name();
        }
    }

    record OfData(Data data) implements Symbol {
        @Override
        public String title() {
            return data.name();
        }
    }

    /** What start-up code and stack checks need to know. All are aligned to the machine's word. */
    enum Boundary implements Symbol {
        /** The contents of the initialised data, in the image. */
        DATA_IMAGE,
        DATA_START,
        /** The end of the initialised data, and the start of the zeroed. */
        DATA_END,
        ZEROED_END,
        /** The lowest address that the call stack may write. */
        STACK_LIMIT,
        /** Just past the highest address of the call stack, which is the end of RAM. */
        STACK_TOP;

        @Override
        public String title() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
