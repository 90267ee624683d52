package ual.codegen.allocate;

import ual.codegen.machine.Immediate;
import ual.codegen.machine.MachineOperand.Role;
import ual.codegen.machine.RegisterSet;
import ual.codegen.machine.Source;
import ual.codegen.machine.Virtual;

/** One virtual register or constant that a node reads or writes. */
final class Port {
    static final int CONSTANT = -1;

    final Role role;
    int register;
    Immediate constant = Immediate.ZERO;
    RegisterSet allowed = RegisterSet.ALL;
    boolean needsRegister;

    /** The operand, argument, result or parameter that this stands for. The halves of a pair have the same. */
    int position;

    Port(Role role, int register) {
        this.role = role;
        this.register = register;
    }

    static Port of(Role role, Source source, int position) {
        Port port = new Port(role, source instanceof Virtual virtual ? virtual.number() : CONSTANT);
        if (source instanceof Immediate immediate) {
            port.constant = immediate;
        }
        port.position = position;
        return port;
    }

    boolean isConstant() {
        return register == CONSTANT;
    }

    boolean readsRegister() {
        return role.reads() && !isConstant();
    }

    boolean writes() {
        return role.writes();
    }
}
