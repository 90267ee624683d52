package ual.backend.armthumb.flow;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static ual.backend.armthumb.instruction.Registers.bit;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import ual.backend.armthumb.instruction.Condition;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.Operation;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.instruction.Registers;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Label;
import ual.codegen.machine.Location;
import ual.ir.Place;

/** Plants bugs in a function that forks on r0 and r1, returns r0 on either side, and must keep r4. */
class ChecksTest {
    private static final Plain COMPARE = Plain.compare(0, 1);
    private static final Plain SET_R2 = Plain.immediate(Form.MOVS_IMMEDIATE, 2, 7);
    private static final Plain RETURN_R2 = Plain.of(Form.MOV, 0, 2);

    private final Code code =
            new Code(new Label("test"), new Code.Contract(bit(0) | bit(4), bit(0), 0, 0xFF, false), 1);
    private final BasicBlock entry = new BasicBlock(1);
    private final BasicBlock yes = new BasicBlock(1);
    private final BasicBlock no = new BasicBlock(1);

    ChecksTest() {
        code.blocks().addAll(List.of(entry, yes, no));
        entry.end(new Exit.Fork(Condition.LT), List.of(yes, no));
        yes.end(new Exit.Return(Plain.returnToCaller()), List.of());
        no.end(new Exit.Return(Plain.returnToCaller()), List.of());
        fill(entry, COMPARE);
    }

    private static void fill(BasicBlock block, Operation... operations) {
        block.lines().clear();
        Arrays.stream(operations).forEach(operation -> block.add(operation, Place.NOWHERE));
    }

    private Checks checks() {
        return new Checks(true, code, new Label());
    }

    private void assertAccepted(Runnable pass) {
        assertThatCode(() -> checks().sameEffects("pass", pass)).doesNotThrowAnyException();
    }

    private void assertRefused(Runnable pass) {
        assertThatThrownBy(() -> checks().sameEffects("pass", pass))
                .hasMessageStartingWith("pass in test leaves other effects");
    }

    private void moveAboveTheFork(Operation... order) {
        fill(entry, order);
        fill(yes, RETURN_R2);
    }

    @Test
    void anInstructionMayMoveAboveAForkWhoseOtherSideIgnoresIt() {
        fill(yes, SET_R2, RETURN_R2);
        assertAccepted(() -> moveAboveTheFork(SET_R2, COMPARE));
    }

    @Test
    void itMayNotIfTheOtherSideNeedsItsRegister() {
        fill(yes, SET_R2, RETURN_R2);
        fill(no, RETURN_R2);
        assertRefused(() -> moveAboveTheFork(SET_R2, COMPARE));
    }

    @Test
    void itMayNotComeBetweenTheComparisonAndTheFork() {
        fill(yes, SET_R2, RETURN_R2);
        assertRefused(() -> moveAboveTheFork(COMPARE, SET_R2));
    }

    @Test
    void aComparisonWithZeroMayGoOnlyIfTheOverflowIsNotRead() {
        Plain subtract = Plain.of(Form.SUBS, 0, 0, 1);
        fill(entry, subtract, Plain.immediate(Form.CMP_IMMEDIATE, 0, 0));
        assertRefused(() -> fill(entry, subtract));
        entry.end(new Exit.Fork(Condition.MI), List.of(yes, no));
        fill(entry, subtract, Plain.immediate(Form.CMP_IMMEDIATE, 0, 0));
        assertAccepted(() -> fill(entry, subtract));
    }

    @Test
    void aCopyIsNoLongerOneOnceALoopChangesIt() {
        fill(entry, Plain.of(Form.MOV, 2, 3), COMPARE);
        yes.end(new Exit.Fork(Condition.NE), List.of(yes, no));
        Plain step = Plain.add(3, 3, 1);
        fill(yes, Plain.of(Form.ADD, 0, 2), COMPARE);
        assertAccepted(() -> fill(yes, Plain.of(Form.ADD, 0, 3), COMPARE));
        fill(yes, Plain.of(Form.ADD, 0, 2), step, COMPARE);
        assertRefused(() -> fill(yes, Plain.of(Form.ADD, 0, 3), step, COMPARE));
    }

    @Test
    void aSlotIsFurtherAwayAfterAPush() {
        code.notePushed(4);
        Plain push = Plain.immediate(Form.PUSH, bit(1));
        Operation relay = new Operation.Relay(new Location.Register(0), new Location.StackSlot(0), 4);
        fill(yes, push, relay);
        assertAccepted(() -> fill(yes, push, Plain.immediate(Form.LDR_STACK, 0, 4)));
        assertRefused(() -> fill(yes, push, Plain.immediate(Form.LDR_STACK, 0, 0)));
    }

    @Test
    void aFrameMustGiveBackWhatCallersRelyOn() {
        Operation call = new Operation.Call(new Label(), 0, bit(0) | bit(4));
        fill(yes, call);
        assertThatThrownBy(this::checkFrame).hasMessageContaining("the return address lost");
        frame(call, 0);
        assertThatThrownBy(this::checkFrame).hasMessageContaining("a register of the caller's changed");
        frame(call, bit(4) | bit(5));
        assertThatThrownBy(this::checkFrame).hasMessageContaining("an access outside the frame");
        frame(call, bit(4));
        assertThatCode(this::checkFrame).doesNotThrowAnyException();
    }

    private void frame(Operation body, int saved) {
        fill(yes, Plain.immediate(Form.PUSH, saved | bit(Registers.LR)), body);
        yes.end(new Exit.Return(Plain.immediate(Form.POP, saved | bit(Registers.PC))), List.of());
    }

    private void checkFrame() {
        Checks checks = checks();
        checks.framed(8);
        checks.sameEffects("pass", () -> {});
    }

    @Test
    void aForkMayTurnRoundOnlyWithItsCondition() {
        fill(yes, RETURN_R2);
        checks().samePaths("pass", () -> entry.end(new Exit.Fork(Condition.GE), List.of(no, yes)));
        assertThatThrownBy(() -> checks().samePaths("pass", () -> entry.end(entry.exit(), List.of(yes, no))))
                .hasMessageStartingWith("pass in test changes a path");
    }

    @Test
    void aLoopWithTwoWaysInKeepsNoConstantOfOne() {
        Operation constant = new Operation.SetConstant(2, Expression.of(0x2000_0000));
        BasicBlock header = new BasicBlock(1);
        BasicBlock leave = new BasicBlock(1);
        code.blocks().addAll(List.of(header, leave));
        for (List<BasicBlock> ways : List.of(List.of(yes, no), List.of(no, yes))) {
            entry.end(new Exit.Fork(Condition.LT), ways);
            fill(yes, constant);
            yes.end(new Exit.Jump(), List.of(header));
            fill(header, new Operation.SetConstant(1, Expression.of(0x2000_0000)), COMPARE);
            header.end(new Exit.Fork(Condition.LT), List.of(no, leave));
            no.end(new Exit.Jump(), List.of(header));
            leave.end(new Exit.Return(Plain.returnToCaller()), List.of());
            assertAccepted(() -> ForwardWalk.run(code, ConstantLoads::derive));
        }
    }
}
