package ual.frontend.stacks;

import java.util.List;
import ual.frontend.source.Span;
import ual.frontend.tree.Stmt;

/** A piece of a Stacks program: a statement of the tree, or control flow that the tree has no form for yet. */
sealed interface Step {
    record Plain(Stmt statement) implements Step {}

    record If(List<Step> then, List<Step> otherwise, Span at) implements Step {}

    record While(List<Step> test, List<Step> body, Span at) implements Step {}

    record Label(String name, Span at) implements Step {}

    record Goto(String name, Span at) implements Step {}
}
