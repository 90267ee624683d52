package ual.ir.eval;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Place;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;
import ual.ir.represent.Storage;

/** Holds a run to the counts and lifetimes by which objects are made static, whether or not they have been. */
final class LifeWatch implements Watch {
    /** An object, and the number of allocations that it has been seen to outlive. */
    private static final class Life {
        final Site site;
        long checkedUpTo;

        Life(Site site, long birth) {
            this.site = site;
            checkedUpTo = birth;
        }
    }

    private final Facts facts;
    private final Storage storage;
    private final Map<Object, Long> runs = new HashMap<>();
    private final IdentityHashMap<Object, Life> lives = new IdentityHashMap<>();
    private final Map<Site, Long> latestBirths = new LinkedHashMap<>();
    private long births;

    LifeWatch(Facts facts, Storage storage) {
        this.facts = facts;
        this.storage = storage;
    }

    @Override
    public void enters(Function function) {
        count(function, storage.mostCalls(function));
    }

    @Override
    public Consumer<List<Object>> operandCheck(Instruction instruction) {
        Op op = instruction.op();
        boolean isCounted = op.effect() == Op.Effect.ALLOCATES || op == Op.PUSH || op == Op.SET_GLOBAL;
        return operands -> {
            operands.forEach(this::use);
            if (isCounted) {
                count(instruction, storage.mostRuns(instruction));
            }
        };
    }

    @Override
    public Consumer<List<Object>> argumentCheck(Edge edge) {
        return arguments -> arguments.forEach(this::use);
    }

    @Override
    public void finishes(Instruction instruction, List<Object> operands, Object result) {
        Site site = facts.siteOf(instruction);
        if (site != null && !site.isLiteral()) {
            latestBirths.put(site, ++births);
            lives.put(result, new Life(site, births));
            // They are stored in the new object, so they outlive its making.
            operands.forEach(this::use);
        }
    }

    private void count(Object code, long most) {
        if (runs.merge(code, 1L, Long::sum) > most) {
            throw new Halt.Problem("it runs more than the inferred " + most + " times");
        }
    }

    private void use(Object object) {
        Life life = object instanceof Integer ? null : lives.get(object);
        if (life == null || life.checkedUpTo == births) {
            return;
        }
        latestBirths.forEach((site, birth) -> {
            if (birth > life.checkedUpTo && !storage.mayBeAliveAt(life.site, site)) {
                throw new Halt.Problem("an object of " + placeOf(life.site)
                        + " is used after it was inferred to be dead, at the allocation of " + placeOf(site));
            }
        });
        life.checkedUpTo = births;
    }

    private static String placeOf(Site site) {
        Place place = Objects.requireNonNull(site.allocation()).place();
        return place.file() + ":" + place.line();
    }
}
