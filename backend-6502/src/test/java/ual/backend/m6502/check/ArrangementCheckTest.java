package ual.backend.m6502.check;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import ual.backend.m6502.RoutineText;
import ual.backend.m6502.bytes.Step;

class ArrangementCheckTest {
    private final RoutineText text = new RoutineText("""
            entry:
              x y = enter
              jump head 0
            head i: loop from entry
              compare x 10
              if no_carry rest
              jump guarded
            guarded: in head
              d = subtract.set x 10 !
              call show d
              jump rest
            rest: in head
              old = move [table,x]
              [table,y] = move i
              low = add x y
              high = add.chain old 0
              twice = shift_left old
              [sums] = move low
              [sums+1] = move high
              [sums+2] = move twice
              [port?] = move 1
              [other?] = move 2
              next = add i 1
              equal next 77
              if zero done
              jump latch
            latch: in head
              jump head next
            done:
              return 0""");
    private final ArrangementCheck check = new ArrangementCheck(text.routine(), Set.of());
    private final List<Step> rest = text.block("rest").steps();

    private void assertFault(String fault) {
        assertThatThrownBy(check::compare).hasMessageContaining(fault);
    }

    private Step hoistGuardedSum() {
        Step sum = text.block("guarded").steps().remove(0);
        text.block("entry").steps().add(sum);
        return sum;
    }

    @Test
    void aSumMayLeaveItsGuardWithoutItsRange() {
        hoistGuardedSum().forgetRange();
        assertThatCode(check::compare).doesNotThrowAnyException();
    }

    @Test
    void aSumMayNotTakeItsRangeAboveItsGuard() {
        hoistGuardedSum();
        assertFault("keeps its range");
    }

    @Test
    void storesToDifferentBytesMayTradePlaces() {
        Collections.swap(rest, 5, 6);
        assertThatCode(check::compare).doesNotThrowAnyException();
    }

    @Test
    void volatileStoresMayNot() {
        Collections.swap(rest, 8, 9);
        assertFault("stores, passes or returns");
    }

    @Test
    void aLoadMayNotPassAStoreThatMayOverlapIt() {
        Collections.swap(rest, 0, 1);
        assertFault("stores, passes or returns");
    }

    @Test
    void aShiftMayNotEnterAChainOfCarries() {
        Collections.swap(rest, 3, 4);
        assertFault("stores, passes or returns");
    }

    @Test
    void aWrongArgumentOnTheWayRoundALoopShows() {
        text.block("latch").exits().get(0).arguments().set(0, text.source("i"));
        assertFault("stores, passes or returns");
    }

    @Test
    void aWrongConditionShows() {
        text.block("head").steps().get(0).inputs().set(0, text.source("i"));
        assertFault("branches another way");
    }

    @Test
    void aCellThatIsNotSavedRoundARecursiveCallShows() {
        RoutineText recursive = new RoutineText("""
                entry:
                  x = enter
                  r = call self x
                  sum = add r x
                  return sum""");
        assertThatThrownBy(new ArrangementCheck(recursive.routine(), Set.of())::compare)
                .hasMessageContaining("stores, passes or returns");
    }
}
