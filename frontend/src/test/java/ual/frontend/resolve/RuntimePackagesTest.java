package ual.frontend.resolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import ual.frontend.source.Source;
import ual.frontend.tree.Contract;
import ual.frontend.tree.Dialect;
import ual.frontend.tree.Kind;

class RuntimePackagesTest {
    private static final Map<String, String> TEXTS =
            Map.of("ping", """
            package ping
            import "pong"
            function Serve(n) return pong.back(intrinsic.Load8(n)) end
            function Broken() return nothing end
            """, "pong", """
            package pong
            import "ping"
            function back(n) return ping.Serve(n) end
            """, "math", "package math function Abs() end");

    private final List<String> asked = new ArrayList<>();
    private final RuntimePackages packages = new RuntimePackages(name -> {
        asked.add(name);
        return TEXTS.containsKey(name) ? new Source(name + ".ual", TEXTS.get(name)) : null;
    });

    private static Contract declared(String clauses) {
        String text = "package p function F(a, b) --! " + clauses + "\nend";
        return new RuntimePackages(name -> new Source("p.ual", text))
                .rawFunction("p.F")
                .contract();
    }

    @Test
    void aPackageIsReadOnlyWhenABodyMentionsIt() {
        packages.function("ping.Serve");
        assertThat(asked).containsExactly("ping");
        packages.function("ping.Serve").body();
        assertThat(asked).containsExactly("ping", "pong");
    }

    @Test
    void aBoardsPackageMayHaveTheNameOfOneOfTheLibrarys() {
        assertThat(packages.function("math.Abs").dialect()).isEqualTo(Dialect.LIBRARY);
        assertThat(packages.rawFunction("math.Abs").dialect()).isEqualTo(Dialect.RAW);
    }

    @Test
    void anErrorInTheRuntimeIsThrown() {
        assertThatThrownBy(() -> packages.function("ping.Broken").body())
                .hasMessageContaining("ping.ual:4:26: error: unknown name `nothing`");
    }

    @Test
    void aContractMayTakeSeveralLines() {
        Contract contract = declared("a: -1..0x10 = 3; gives byte|nil, any\n-- Why.\n--! copied for b; never returns");
        assertThat(contract.parameters().get(0))
                .extracting(Contract.Terms::least, Contract.Terms::greatest)
                .containsExactly(-1, 16);
        assertThat(contract.parameters().get(0).kinds()).containsExactly(Kind.NUMBER, Kind.NIL);
        assertThat(contract.resultCount()).isEqualTo(2);
        assertThat(contract.copiedFor()).isEqualTo(1);
        assertThat(contract.traits()).containsExactly(Contract.Trait.NEVER_RETURNS);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"inlined", "c: integer", "a: float", "a: ..5", "a: integer = x", "copied for c", "gives", ""})
    void aWrongClauseIsAnError(String clause) {
        assertThatThrownBy(() -> declared(clause))
                .hasMessageContaining("p.ual:1:20: error: a function cannot declare `" + clause + "`");
    }
}
