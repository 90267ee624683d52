package ual.frontend.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import ual.frontend.diagnostic.Failure;
import ual.frontend.source.Source;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Unit;
import ual.frontend.tree.Walk;

class RuntimePackagesTest {
    private static final Map<String, String> TEXTS = Map.of("ping", """
            package ping
            import "pong"
            import "math"
            function Serve(n) return pong.back(math.U8(intrinsic.Load(n))) end
            function Broken() return nothing end
            """, "pong", """
            package pong
            import "ping"
            function back(n) return ping.Serve(n) end
            """);

    private final List<String> asked = new ArrayList<>();
    private final RuntimePackages packages = new RuntimePackages(name -> {
        asked.add(name);
        return TEXTS.containsKey(name) ? new Source(name + ".ual", TEXTS.get(name)) : null;
    });

    @Test
    void aPackageIsReadOnlyWhenABodyMentionsIt() {
        Unit ping = packages.unit("ping");
        assertThat(asked).containsExactly("ping");
        ping.function("Serve").body();
        assertThat(asked).containsExactly("ping", "pong", "math");
    }

    @Test
    void namesReachOtherPackagesThenTheLibraryAndTheIntrinsics() {
        List<Expr> callees = new ArrayList<>();
        new Walk(statement -> {}, expression -> {
                    if (expression instanceof Expr.Call call) {
                        callees.add(call.callee());
                    }
                })
                .block(packages.unit("ping").function("Serve").body());
        assertThat(callees)
                .hasExactlyElementsOfTypes(Expr.FunctionValue.class, Expr.Library.class, Expr.Intrinsic.class);
        assertThat(packages.unit("absent")).isNull();
    }

    @Test
    void anErrorInTheRuntimeIsThrown() {
        assertThatExceptionOfType(Failure.class)
                .isThrownBy(() -> packages.unit("ping").function("Broken").body())
                .withMessageContaining("ping.ual:5:26: error: unknown name `nothing`");
    }
}
