package ual.backend.m6502.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import ual.backend.m6502.RoutineText;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.backend.m6502.select.Line;
import ual.backend.m6502.select.Links;
import ual.backend.m6502.select.SelectedRoutine;
import ual.backend.m6502.select.Selection;
import ual.codegen.assembly.Label;
import ual.ir.Goal;

class SelectionCheckTest {
    private final SelectedRoutine selected =
            Selection.select(new RoutineText("""
                    entry:
                      n = enter
                      i = move 0
                      low = move 0
                      high = move 0
                      jump head
                    head: loop from entry
                      low = add low [table,i]
                      high = add.chain high n
                      [copy,i] = move high
                      i = add i 1
                      equal i 40
                      if not_zero head
                      jump done
                    done:
                      call show low
                      return high""").routine(), Goal.SPEED, new Links(false));
    private final List<Line> lines = selected.lines();

    private static Line code(Instruction instruction) {
        return new Line.Code(instruction, List.of());
    }

    private int positionOf(Mnemonic mnemonic) {
        int position = 0;
        while (!(lines.get(position) instanceof Line.Code code
                && code.instruction().mnemonic() == mnemonic)) {
            position++;
        }
        return position;
    }

    private void assertFault(String fault) {
        assertThatThrownBy(() -> SelectionCheck.run(selected)).hasMessageContaining(fault);
    }

    @Test
    void whatSelectionWritesPasses() {
        assertThatCode(() -> SelectionCheck.run(selected)).doesNotThrowAnyException();
    }

    @Test
    void noLoadStoreTransferOrSumCanBeLeftOut() {
        List<Mnemonic> missed = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            if (lines.get(i) instanceof Line.Code code && code.instruction().target() == null) {
                lines.set(i, new Line.Mark(new Label()));
                try {
                    SelectionCheck.run(selected);
                    missed.add(code.instruction().mnemonic());
                } catch (IllegalStateException expected) {
                    assertThat(expected).hasMessageContaining("bad selection for self");
                }
                lines.set(i, code);
            }
        }
        assertThat(missed).isEmpty();
    }

    @Test
    void aCounterThatIsNotInItsRegisterShows() {
        lines.set(positionOf(Mnemonic.LDX), code(Instruction.immediate(Mnemonic.LDX, 1)));
        assertFault("is not left in X");
    }

    @Test
    void aWrongCarryShows() {
        lines.set(positionOf(Mnemonic.CLC), code(Instruction.of(Mnemonic.SEC)));
        assertFault("block 1");
    }

    @Test
    void aWrongBranchShows() {
        int position = positionOf(Mnemonic.BNE);
        Instruction branch = ((Line.Code) lines.get(position)).instruction();
        lines.set(position, code(Instruction.of(Mnemonic.BEQ, branch.mode(), branch.operand())));
        assertFault("branches another way");
    }

    @Test
    void aRangeThatNoStepHadShows() {
        int position = positionOf(Mnemonic.ADC);
        Line.Code sum = (Line.Code) lines.get(position);
        lines.set(position, new Line.Code(sum.instruction().with(Instruction.IN_RANGE), sum.cells()));
        assertFault("claims a range");
    }

    @Test
    void aRegisterThatCallersWronglyCountOnShows() {
        selected.routine().signature().setKept(true, false);
        assertFault("it changes X");
    }
}
