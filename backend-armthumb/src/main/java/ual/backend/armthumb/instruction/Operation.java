package ual.backend.armthumb.instruction;

import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Symbol;
import ual.codegen.machine.Location;

/** A step of straight code on real registers. */
public sealed interface Operation permits Plain, Inline, Operation.SetConstant, Operation.Relay, Operation.Call {
    /** The registers and flags that it reads. */
    int reads();

    /** The registers and flags that it may change. */
    int writes();

    /** Whether it may go when nothing reads what it writes. */
    boolean isRemovable();

    /** The most bytes that it comes to, with its literal. */
    default int greatestSize() {
        return 8;
    }

    /** Loads a constant. It changes the flags only if nothing needs them, so it counts as leaving them alone. */
    record SetConstant(int register, Expression value) implements Operation {
        @Override
        public int reads() {
            return 0;
        }

        @Override
        public int writes() {
            return Registers.bit(register);
        }

        @Override
        public boolean isRemovable() {
            return true;
        }
    }

    /**
     * A copy that may have to pass through a low register, which is chosen once it is known which are free.
     *
     * @param pushed the bytes that lie on the stack below the function's slots
     */
    record Relay(Location to, Location from, int pushed) implements Operation {
        @Override
        public int reads() {
            return from instanceof Location.Register register ? Registers.bit(register.number()) : 0;
        }

        @Override
        public int writes() {
            return to instanceof Location.Register register ? Registers.bit(register.number()) : 0;
        }

        @Override
        public boolean isRemovable() {
            return to instanceof Location.Register;
        }
    }

    /** A call that returns. */
    record Call(Symbol target, int arguments, int clobbers) implements Operation {
        @Override
        public int reads() {
            return arguments;
        }

        @Override
        public int writes() {
            return clobbers | Registers.FLAGS | Registers.bit(Registers.LR);
        }

        @Override
        public boolean isRemovable() {
            return false;
        }
    }
}
