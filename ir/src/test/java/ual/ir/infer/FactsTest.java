package ual.ir.infer;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import ual.ir.Attribute;
import ual.ir.Costs;
import ual.ir.Kinds;
import ual.ir.Machine;
import ual.ir.Program;
import ual.ir.Range;
import ual.ir.text.IrParser;

class FactsTest {
    private static final Machine MACHINE = new Machine(1, 2, 2048, 0x100, 0, true, true, Costs.NONE);

    /** The fact of what the program gives to the native "probe". */
    private static Fact probe(String text) {
        Program program = IrParser.parse(text);
        return Facts.infer(program, MACHINE)
                .at(
                        program.functions().stream()
                                .flatMap(function -> function.instructions().stream())
                                .filter(instruction -> instruction.attribute().equals(new Attribute.Name("probe")))
                                .findFirst()
                                .orElseThrow(),
                        0);
    }

    @Test
    void aWhileLoopsCounterStopsAtItsBound() {
        assertThat(probe("""
                function @start() {
                  jump head(0)
                head(%i):
                  native "probe" %i
                  %more = lt %i, 1000
                  branch %more, body, done
                body:
                  %next = add %i, 1
                  jump head(%next)
                done:
                  unreachable
                }
                """).range()).isEqualTo(new Range(0, 1000));
    }

    @Test
    void aSumIsBoundedByTheNumberOfRounds() {
        assertThat(probe("""
                function @start() {
                  jump body(0, 0)
                body(%i, %sum):
                  %byte = load u8 [volatile] 100, 0
                  %total = add %sum, %byte
                  %more = can_step %i, 1, 99
                  branch %more, again, done
                again:
                  %next = step %i, 1, 99
                  jump body(%next, %total)
                done:
                  native "probe" %total
                  unreachable
                }
                """).range()).isEqualTo(new Range(0, 25500));
    }

    @Test
    void anIndexCheckBoundsTheTermsOfTheIndex() {
        assertThat(probe("""
                function @start() {
                  %row = native "unknown"
                  %a: any = new_array 15, 0
                  %at = add %row, 7
                  %x: any = get %a, %at, 1
                  native "probe" %row
                  unreachable
                }
                """).range()).isEqualTo(new Range(-7, 7));
    }

    @Test
    void aLengthThatFeedsItselfIsWidened() {
        assertThat(probe("""
                function @start() {
                  %first: any = new_array 1, 0
                  jump grow(%first)
                grow(%a: any):
                  %n = length %a
                  native "probe" %n
                  %longer = add %n, 1
                  %b: any = new_array %longer, 0
                  jump grow(%b)
                }
                """).range().max()).isEqualTo(Integer.MAX_VALUE);
    }

    @Test
    void onlyAReadThatMayComeFirstSeesAGlobalsNil() {
        String program = """
                global @g: any = nil
                function @start() {
                  %s
                  %s
                  unreachable
                }
                function @show() {
                  %%v: any = get_global @g
                  native "probe" %%v
                  return
                }
                """;
        assertThat(probe(program.formatted("set_global @g 5", "call @show")).kinds())
                .isEqualTo(Kinds.INTEGER);
        assertThat(probe(program.formatted("call @show", "set_global @g 5")).mayBeNil())
                .isTrue();
    }
}
