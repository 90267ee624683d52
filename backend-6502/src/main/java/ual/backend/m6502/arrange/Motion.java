package ual.backend.m6502.arrange;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.ByteBlock.Loop;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step;

/** Moves steps between blocks. Splitting makes work that the IR never saw: signs, addresses, pointers. */
final class Motion {
    private static final int LOOK_BACK = 4;

    private final Routine routine;
    private final ByteBlock[] homes;
    private final Set<ByteBlock> recursingHeaders = new HashSet<>();

    Motion(Routine routine) {
        this.routine = routine;
        homes = new ByteBlock[routine.cells().size()];
        for (ByteBlock block : routine.blocks()) {
            block.parameters().forEach(cell -> homes[cell.number()] = block);
            for (Step step : block.steps()) {
                step.forEachDefinition(cell -> homes[cell.number()] = block);
                for (Loop loop = block.loop(); loop != null && routine.recursesAt(step); loop = loop.parent()) {
                    recursingHeaders.add(loop.header());
                }
            }
        }
    }

    /**
     * The block, or a preheader around it, where something that reads these cells runs least often. It stays in a loop
     * that recurses, since saving the result would cost more.
     */
    ByteBlock cheapestPlace(ByteBlock block, List<Cell> cells) {
        ByteBlock best = block;
        for (Loop loop = block.loop();
                loop != null && !recursingHeaders.contains(loop.header());
                loop = loop.parent()) {
            for (Cell cell : cells) {
                if (loop.contains(homes[cell.number()])) {
                    return best;
                }
            }
            if (loop.preheader().frequency() < best.frequency()) {
                best = loop.preheader();
            }
        }
        return best;
    }

    void hoistInvariants() {
        for (ByteBlock block : routine.blocks()) {
            if (block.loop() == null) {
                continue;
            }
            List<List<Step>> chains = Chains.of(block);
            for (List<Step> chain : chains.subList(0, chains.size() - 1)) {
                ByteBlock place = Chains.isPure(chain) ? cheapestPlace(block, Chains.uses(chain)) : block;
                if (!place.equals(block)) {
                    Chains.definitions(chain).forEach(cell -> homes[cell.number()] = place);
                    // It now runs ahead of the tests that its range rests on.
                    chain.forEach(Step::forgetRange);
                    place.steps().addAll(chain);
                    chain.clear();
                }
            }
            Chains.write(chains, block);
        }
    }

    /** Above all this lets a counter step in place, after the last use of its old value. */
    void sinkToUses() {
        List<List<ByteBlock>> users = findUsers();
        List<List<ByteBlock>> predecessors = routine.predecessors();
        for (int i = routine.blocks().size() - 1; i >= 0; i--) {
            ByteBlock block = routine.blocks().get(i);
            List<List<Step>> chains = Chains.of(block);
            for (int k = chains.size() - 2; k >= 0; k--) {
                List<Step> chain = chains.get(k);
                ByteBlock user = Chains.isUnary(chain) ? firstUser(chain, users, predecessors) : null;
                if (user != null && !user.equals(block) && isInSameLoop(block, user)) {
                    user.steps().addAll(0, chain);
                    for (Cell cell : Chains.uses(chain)) {
                        users.get(cell.number()).remove(block);
                        users.get(cell.number()).add(user);
                    }
                    chain.clear();
                }
            }
            Chains.write(chains, block);
        }
    }

    private static boolean isInSameLoop(ByteBlock one, ByteBlock other) {
        Loop first = one.loop();
        Loop second = other.loop();
        return first == null ? second == null : second != null && first.header().equals(second.header());
    }

    private List<List<ByteBlock>> findUsers() {
        List<List<ByteBlock>> users = new ArrayList<>();
        for (int i = 0; i < routine.cells().size(); i++) {
            users.add(new ArrayList<>(0));
        }
        for (ByteBlock block : routine.blocks()) {
            for (Step step : block.steps()) {
                step.forEachUse(cell -> users.get(cell.number()).add(block));
            }
            for (ByteBlock.Exit exit : block.exits()) {
                for (Source argument : exit.arguments()) {
                    if (argument instanceof Cell cell) {
                        users.get(cell.number()).add(block);
                    }
                }
            }
        }
        return users;
    }

    /** The user that the others can only be reached through, as far as a short look shows. */
    private static @Nullable ByteBlock firstUser(
            List<Step> chain, List<List<ByteBlock>> users, List<List<ByteBlock>> predecessors) {
        ByteBlock first = null;
        for (Cell cell : Chains.definitions(chain)) {
            for (ByteBlock user : users.get(cell.number())) {
                if (first == null || leadsTo(user, first, predecessors)) {
                    first = user;
                } else if (!leadsTo(first, user, predecessors)) {
                    return null;
                }
            }
        }
        return first;
    }

    private static boolean leadsTo(ByteBlock above, ByteBlock below, List<List<ByteBlock>> predecessors) {
        ByteBlock block = below;
        for (int i = 0;
                i < LOOK_BACK
                        && !block.equals(above)
                        && predecessors.get(block.number()).size() == 1;
                i++) {
            block = predecessors.get(block.number()).get(0);
        }
        return block.equals(above);
    }
}
