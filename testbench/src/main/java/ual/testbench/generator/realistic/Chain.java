package ual.testbench.generator.realistic;

import java.util.List;

/** Records that link to one another, as a list or as a search tree. */
final class Chain extends Thing {
    private final Shape shape;
    private final int capacity = dice.between(2, 8);
    private final boolean isTree = dice.percent(30);
    private final Slot key;

    Chain(Steps steps) {
        super(steps, "head root");
        shape = new Shape(steps, false);
        key = shape.field("");
        declare("@, @Size = nil, 0");
        steps.loops.over(new Bounds(1, dice.between(1, 4)), "i", i -> add());
    }

    @Override
    Quantity value() {
        Slot field = shape.field(name);
        return dice.percent(30)
                ? quantity(new Bounds(0, capacity), "@Size")
                : quantity(field.bounds().union(Bounds.FLAG), "(@ and $ or 0)", field);
    }

    @Override
    void step() {
        dice.<Runnable>choices()
                .add(scope.mayAllocate(), 5, () -> this::add)
                .add(2, () -> () -> emit("if @ then$  @, @Size = $, @Size - 1\nend", about(shape.of(name)), next(name)))
                .add(scope.affords(capacity), 3, () -> () -> walk(false))
                .add(scope.affords(capacity) && !isTree, 1, () -> this::reverse)
                .add(!isTree, 1, () -> () -> emit("if @ and @.next then @.next, @Size = @.next.next, @Size - 1 end"))
                .choose()
                .run();
    }

    private Object next(String node) {
        return isTree
                ? text(
                        "($ and $.left or $.right)",
                        formulas.comparison(shape.field(node).read()),
                        node,
                        node)
                : node + ".next";
    }

    private void add() {
        if (!isTree) {
            emit("if @Size < $ then @, @Size = $, @Size + 1 end", capacity, shape.make(named(", next = @")));
            return;
        }
        emit("""
                if @Size < $ then
                  local node, parent, at = $, nil, @
                  while at do parent = at if node$ < at$ then at = at.left else at = at.right end end
                  if not parent then @ = node elseif node$ < parent$ then parent.left = node else parent.right = node end
                  @Size = @Size + 1
                end""", capacity, shape.make(dice.percent(50) ? "" : ", left = nil, right = nil"), key, key, key, key);
    }

    private void walk(boolean reports) {
        String node = scope.freshLocal("node");
        List<Slot> slots = shape.of(node);
        emit(
                "local $ = @\nwhile $ do$  $ = $\nend",
                node,
                node,
                reports ? scope.block(() -> shape.report(node)) : eachRound(capacity, slots),
                node,
                next(node));
    }

    private void reverse() {
        scope.spend(capacity);
        emit(
                "do\n  local done = nil\n  while @ do\n    local node = @\n    @ = node.next\n    node.next = done\n    done = node\n  end\n  @ = done\nend");
    }

    @Override
    void report() {
        walk(true);
    }
}
