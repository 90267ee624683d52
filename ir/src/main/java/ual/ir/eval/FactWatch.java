package ual.ir.eval;

import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Op;
import ual.ir.Value;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/** Holds every value, object and step of a run to what was inferred. */
final class FactWatch implements Watch {
    private final Facts facts;

    /** The instruction that made each object, or the constant that it is. */
    private final IdentityHashMap<Object, Object> origins = new IdentityHashMap<>();

    private final Map<Site, SortedMap<String, Fact>> fields = new HashMap<>();

    FactWatch(Facts facts) {
        this.facts = facts;
    }

    @Override
    public void names(Constant constant, Object object) {
        if (constant instanceof Constant.Text || constant instanceof Constant.NamedStack) {
            origins.put(object, constant);
        }
    }

    @Override
    public Consumer<List<Object>> operandCheck(Instruction instruction) {
        return facts.isReachable(instruction)
                ? checkOfEach("an operand", instruction.operands().size(), i -> facts.at(instruction, i))
                : refusal("an instruction runs that was inferred to be unreachable");
    }

    @Override
    public Consumer<List<Object>> argumentCheck(Edge edge) {
        return facts.isTaken(edge)
                ? checkOfEach("an edge's argument", edge.arguments().size(), i -> facts.along(edge, i))
                : refusal("an edge is taken that was inferred never to be");
    }

    private Consumer<List<Object>> checkOfEach(String what, int count, IntFunction<Fact> factOf) {
        Fact[] expected = new Fact[count];
        Arrays.setAll(expected, factOf);
        return objects -> {
            for (int i = 0; i < count; i++) {
                check(what, objects.get(i), expected[i]);
            }
        };
    }

    private static Consumer<List<Object>> refusal(String problem) {
        return objects -> {
            throw new Halt.Problem(problem);
        };
    }

    @Override
    public Consumer<Object> definitionCheck(Value value) {
        Instruction definition = value.definition();
        Fact fact = facts.of(value);
        Consumer<Object> own = object -> check(definition == null ? "a parameter" : "a result", object, fact);
        return definition != null && definition.attribute() instanceof Global global
                ? own.andThen(object -> check("a global", object, facts.of(global)))
                : own;
    }

    @Override
    public void returns(Function function, List<Object> results) {
        for (int i = 0; i < results.size(); i++) {
            check("a function's result", results.get(i), facts.result(function, i));
        }
    }

    @Override
    public void finishes(Instruction instruction, List<Object> operands, Object result) {
        Op op = instruction.op();
        if (op.effect() == Op.Effect.ALLOCATES) {
            origins.put(result, instruction);
            checkNew(op, operands, result);
        } else if (op == Op.SET || op == Op.PUSH) {
            Object container = operands.get(0);
            Site site = siteOf(container);
            if (!site.isWritten()) {
                throw new Halt.Problem("an object is written that was inferred never to be");
            }
            checkLength(container, site);
            if (site.kind() == Kind.TABLE) {
                checkEntry(site, instruction.operand(1) instanceof Constant.Text, operands.get(1), operands.get(2));
            } else {
                check("an element", operands.get(op == Op.SET ? 2 : 1), site.elements());
            }
        }
    }

    private void checkNew(Op op, List<Object> operands, Object object) {
        Site site = siteOf(object);
        switch (op) {
            case NEW_ARRAY -> check("an element", operands.get(1), site.elements());
            case ARRAY_OF -> operands.forEach(element -> check("an element", element, site.elements()));
            case NEW_STACK -> check("a limit", operands.get(0), Fact.of(site.limit()));
            case NEW_TABLE -> {
                for (int i = 0; i < operands.size(); i += 2) {
                    checkEntry(site, true, operands.get(i), operands.get(i + 1));
                }
            }
            case NEW_FUNCTION -> {
                for (int i = 1; i < operands.size(); i++) {
                    check("a capture", operands.get(i), site.captures().get(i - 1));
                }
            }
            default -> {}
        }
        if (op != Op.NEW_FUNCTION) {
            checkLength(object, site);
        }
    }

    private void checkLength(Object object, Site site) {
        check("a length", Heap.length(object), Fact.of(site.length()));
    }

    private void checkEntry(Site table, boolean isNamed, Object key, Object value) {
        if (value instanceof Constant.Nil && !isNamed) {
            return;
        }
        check("a key", key, table.keys());
        if (isNamed && origins.get(key) instanceof Constant.Text name) {
            check("a field", value, fields.computeIfAbsent(table, Site::fields).getOrDefault(name.bytes(), Fact.NONE));
        } else {
            check("an entry", value, key instanceof Integer ? table.elements() : table.otherFields());
        }
    }

    private Site siteOf(Object object) {
        Object origin = Objects.requireNonNull(origins.get(object));
        return origin instanceof Constant constant
                ? facts.siteOf(constant)
                : Objects.requireNonNull(facts.siteOf((Instruction) origin));
    }

    private void check(String what, Object object, Fact fact) {
        boolean holds = object instanceof Integer integer
                ? fact.range().contains(integer)
                : object instanceof Constant.Nil
                        ? fact.mayBeNil()
                        : fact.sites().contains(siteOf(object));
        if (!holds) {
            throw new Halt.Problem(what + " is " + (object instanceof Integer ? object : Heap.kindOf(object))
                    + ", which is not among the inferred " + fact.kinds().toList() + " " + fact.range());
        }
    }
}
