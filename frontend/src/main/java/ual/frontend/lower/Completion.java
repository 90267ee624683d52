package ual.frontend.lower;

import java.util.List;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.Walk;

/** Whether control may run off the end of a function's body. In doubt, it may. */
final class Completion {
    private Completion() {}

    static boolean isPossible(List<Stmt> body) {
        for (Stmt statement : body) {
            if (!isPossible(statement)) {
                return false;
            }
        }
        return true;
    }

    private static boolean isPossible(Stmt statement) {
        if (statement instanceof Stmt.If choice) {
            return isPossible(choice.otherwise())
                    || choice.branches().stream().anyMatch(branch -> isPossible(branch.body()));
        }
        if (statement instanceof Stmt.While loop) {
            return !(loop.condition() instanceof Expr.Int flag && flag.value() != 0) || breaksOut(loop.body());
        }
        if (statement instanceof Stmt.Switch choice) {
            return choice.otherwise() == null
                    || leaves(choice.otherwise())
                    || choice.cases().stream().anyMatch(arm -> leaves(arm.body()));
        }
        return !(statement instanceof Stmt.Return
                || statement instanceof Stmt.Continue
                || statement instanceof Stmt.Fallthrough);
    }

    private static boolean leaves(List<Stmt> caseBody) {
        return isPossible(caseBody) || breaksOut(caseBody);
    }

    private static boolean breaksOut(List<Stmt> body) {
        BreakFinder finder = new BreakFinder();
        finder.block(body);
        return finder.found;
    }

    private static final class BreakFinder extends Walk {
        private boolean found;

        @Override
        protected void statement(Stmt statement) {
            found |= statement instanceof Stmt.Break;
            if (!(statement instanceof Stmt.While
                    || statement instanceof Stmt.ForRange
                    || statement instanceof Stmt.ForIn
                    || statement instanceof Stmt.Switch)) {
                super.statement(statement);
            }
        }
    }
}
