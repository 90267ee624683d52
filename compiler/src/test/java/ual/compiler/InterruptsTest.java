package ual.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import ual.ir.Goal;
import ual.ir.Place;
import ual.ir.Rejection;

/** The passes, under a timer that the evaluator fires every few instructions. */
class InterruptsTest {
    @ParameterizedTest
    @EnumSource
    void whatAHandlerWritesIsNeverCached(Goal goal) {
        assertThat(Programs.output("""
                ticks, slots, state = 0, Array.new(2), {done = false}
                function tick()
                  ticks = ticks + 1
                  if ticks > 9 then slots[1] = 1 end
                  if ticks > 19 then state.done = true end
                end
                function main()
                  sys.OnTimer(50, tick)
                  while ticks < 5 do end
                  while slots[1] == 0 do end
                  while not state.done do end
                  print("seen")
                end""", goal)).isEqualTo("seen\n");
    }

    @ParameterizedTest
    @EnumSource
    void aValueOfTwoKindsIsNeverSeenInHalves(Goal goal) {
        assertThat(Programs.output("""
                mixed, theirs, total = 1, 0, 0
                function tick()
                  if mixed == 1 then mixed = "one" else mixed = 1 end
                  theirs, total = theirs + 1, total + 1
                end
                function main()
                  sys.OnTimer(11, tick)
                  for i = 1, 2000 do
                    local seen = mixed
                    assert(seen == 1 or seen == "one", "torn")
                    total = total + 1
                  end
                  sys.OnTimer(11, nil)
                  print(total - theirs, theirs > 100)
                end""", goal)).isEqualTo("2000 1\n");
    }

    @ParameterizedTest
    @EnumSource
    void aHandlerHasItsOwnStacksAndCanFeedAShared(Goal goal) {
        assertThat(Programs.output("""
                queue = Stack.new(8)
                function tick()
                  > depth push:3 add
                  local n = pop()
                  if #queue < 8 then queue.push(n) end
                end
                function main()
                  for i = 1, 5 do push(i) end
                  sys.OnTimer(40, tick)
                  local sum = 0
                  for i = 1, 100 do
                    while #queue == 0 do end
                    sum = sum + queue.pop()
                  end
                  print(sum, depth())
                end""", goal)).isEqualTo("300 5\n");
    }

    @ParameterizedTest
    @EnumSource
    void aHandlerSurvivesTheCollector(Goal goal) {
        assertThat(Programs.output("""
                wrong = 0
                function tick() if latest.a + latest.b ~= 0 then wrong = wrong + 1 end end
                function main()
                  latest = {a = 0, b = 0}
                  sys.OnTimer(25, tick)
                  for i = 1, 1500 do
                    local junk = "x" .. i
                    latest = {a = i, b = -i, name = junk, before = i % 3 > 0 and latest}
                  end
                  print(wrong, latest.name, latest.before)
                end""", goal)).isEqualTo("0 x1500 0\n");
    }

    @ParameterizedTest
    @EnumSource
    void allocatingInAHandlerIsRejectedWithTheCalls(Goal goal) {
        Rejection rejection = catchThrowableOfType(Rejection.class, () -> Programs.output("""
                function pair(n)
                  return [n, n]
                end
                function tick()
                  count = pair(1)[0]
                end
                function main() sys.OnTimer(1000, tick) end""", goal));
        assertThat(rejection).hasMessageContaining("makes an array");
        assertThat(rejection.place()).isEqualTo(new Place("main.ual", 2));
        assertThat(rejection.notes()).startsWith("in main.tick, at main.ual:5", "in main.pair, at main.ual:2");
    }
}
