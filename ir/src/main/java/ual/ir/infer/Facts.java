package ual.ir.infer;

import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Machine;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Range;
import ual.ir.Value;

/**
 * What holds in every run of a whole program, at the dynamic or the memory level. It is a snapshot: of what is added to
 * the program later it says "empty" and "unreachable".
 *
 * <p>Facts about values follow the flow of control: past a branch or a check, a value has a narrower fact than where it
 * is defined. Facts about parameters, results, globals and the contents of objects are unions over the whole program.
 * Kinds and sites are closed under flow: whatever is passed or stored, as refined at that point, is among the kinds and
 * sites of its destination, unless that is typed as an integer and so takes only integers. An element that is moved within one table is among the elements of that table alone. Ranges are each true, but one
 * need not contain another that flows into it.
 */
public final class Facts {
    private final Network network;

    private Facts(Network network) {
        this.network = network;
    }

    public static Facts infer(Program program, Machine machine) {
        Network network = new Network(program, machine);
        network.solve();
        return new Facts(network);
    }

    /** Wherever the operand is defined. */
    public Fact of(Operand operand) {
        return operand instanceof Value value
                ? network.factOf(value)
                : network.sites().factOf((Constant) operand);
    }

    /** What a read of the global can give: without the initial value if all reads come after an assignment. */
    public Fact of(Global global) {
        return network.factOf(global);
    }

    /** An operand of the instruction, as it is there. Any other operand gets the fact of its definition. */
    public Fact at(Instruction instruction, Operand operand) {
        Node node = network.nodeOf(instruction);
        int index = operand instanceof Value ? instruction.operands().indexOf(operand) : -1;
        return node == null || index < 0 ? of(operand) : node.input(index).fact;
    }

    /** The operand in that position, as it is at the instruction. */
    public Fact at(Instruction instruction, int index) {
        Node node = network.nodeOf(instruction);
        return node == null ? Fact.NONE : node.input(index).fact;
    }

    /** The argument in that position, as it is when the edge is taken. */
    public Fact along(Edge edge, int index) {
        Network.Crossing crossing = network.crossingOf(edge);
        return crossing == null ? Fact.NONE : crossing.arguments().get(index).fact;
    }

    public Fact result(Function function, int index) {
        Network.Signature signature = network.signatureOf(function);
        return signature == null ? Fact.NONE : signature.results().get(index).fact;
    }

    public Range range(Operand operand) {
        return of(operand).range();
    }

    public boolean isReachable(Function function) {
        Network.Signature signature = network.signatureOf(function);
        return signature != null && signature.start().isReached;
    }

    public boolean isReachable(Block block) {
        return isReachable(block.instructions().get(0));
    }

    /** Whether it can start. If it never finishes, as a check that always fails, then the next one is unreachable. */
    public boolean isReachable(Instruction instruction) {
        Node node = network.nodeOf(instruction);
        return node != null && node.step().isReached;
    }

    public boolean isTaken(Edge edge) {
        Network.Crossing crossing = network.crossingOf(edge);
        return crossing != null && crossing.step().isPassed;
    }

    /** Asking for the fact of a new string constant adds to these. */
    public List<Site> sites() {
        return Collections.unmodifiableList(network.sites().all());
    }

    /** Null unless the instruction is reachable and allocates. */
    public @Nullable Site siteOf(Instruction allocation) {
        return network.sites().madeBy(allocation);
    }

    /** The site of a text or a named stack. */
    public Site siteOf(Constant constant) {
        return network.sites().siteOf(constant);
    }
}
