package ual.ir.specialise;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.ir.Access;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;
import ual.ir.infer.SiteSet;

/**
 * Masks what is stored in a field or an element of which only the low bits ever matter, so that it needs fewer bytes. An angle that
 * is only used as {@code angle & 255} is one such.
 *
 * <p>Each value, global and member of a site has a count of low bits that must be right. Counts only grow, from the uses back.
 */
public final class StoreTrimming {
    private static final int ALL = Integer.SIZE;

    /** A field; without a name, whatever a computed key may find. */
    private record Member(Site site, @Nullable String name) {}

    /** The members that one access may reach. Many accesses have the same. */
    private record Members(SiteSet sites, @Nullable String name, boolean isRead) {}

    private record Result(Function function, int index) {}

    /** The source needs as many bits as the user, shifted, and no more than {@code most}. */
    private record Feed(Object source, int shift, int most) {}

    private record Store(Instruction instruction, int position, Members target) {}

    private final Facts facts;
    private final Map<Object, Integer> needs = new HashMap<>();
    private final Map<Object, List<Feed>> feeds = new HashMap<>();
    private final Deque<Object> work = new ArrayDeque<>();
    private final Set<Members> linked = new HashSet<>();
    private final List<Store> stores = new ArrayList<>();

    private StoreTrimming(Facts facts) {
        this.facts = facts;
    }

    public static void run(Program program, Facts facts) {
        StoreTrimming pass = new StoreTrimming(facts);
        program.functions()
                .forEach(
                        function -> function.instructions().forEach(instruction -> pass.survey(function, instruction)));
        for (Object user = pass.work.poll(); user != null; user = pass.work.poll()) {
            int bits = pass.needOf(user);
            pass.feeds
                    .getOrDefault(user, List.of())
                    .forEach(feed -> pass.need(feed.source(), Math.min(bits + feed.shift(), feed.most())));
        }
        Map<Members, Integer> masks = new HashMap<>();
        Map<Instruction, List<Store>> trimmed = new HashMap<>();
        for (Store store : pass.stores) {
            int mask = masks.computeIfAbsent(store.target(), pass::maskFor);
            Fact value = facts.at(store.instruction(), store.position());
            if (mask != -1 && value.isInteger() && !new Range(0, mask).contains(value.range())) {
                trimmed.computeIfAbsent(store.instruction(), key -> new ArrayList<>())
                        .add(store);
            }
        }
        if (!trimmed.isEmpty()) {
            program.functions()
                    .forEach(function ->
                            function.blocks().forEach(block -> pass.rewrite(function, block, trimmed, masks)));
        }
    }

    private int needOf(Object thing) {
        return needs.getOrDefault(thing, 0);
    }

    private void need(Object thing, int bits) {
        if (!(thing instanceof Constant) && needOf(thing) < Math.min(bits, ALL)) {
            needs.put(thing, Math.min(bits, ALL));
            work.add(thing);
        }
    }

    private void feed(Object user, Object source) {
        feed(user, source, 0, ALL);
    }

    private void feed(Object user, Object source, int shift, int most) {
        if (!(source instanceof Constant)) {
            feeds.computeIfAbsent(user, key -> new ArrayList<>(2)).add(new Feed(source, shift, most));
        }
    }

    private void feedEach(List<Value> users, List<Operand> sources) {
        for (int i = 0; i < users.size(); i++) {
            feed(users.get(i), sources.get(i));
        }
    }

    private void survey(Function function, Instruction instruction) {
        instruction.edges().forEach(edge -> feedEach(edge.target().parameters(), edge.arguments()));
        List<Operand> operands = instruction.operands();
        switch (instruction.op()) {
            case ADD, SUB, MUL, OR, XOR, COPY -> operands.forEach(operand -> feed(instruction.result(), operand));
            case AND, SHL, SHR, USHR -> surveyBits(instruction);
            case IS, EXPECT -> {}
            case CHARACTER -> need(operands.get(0), Byte.SIZE);
            case STORE -> {
                need(operands.get(0), ALL);
                need(operands.get(1), ALL);
                need(
                        operands.get(2),
                        Byte.SIZE * ((Access) instruction.attribute()).type().bytes());
            }
            case GET_GLOBAL -> feed(instruction.result(), instruction.attribute());
            case SET_GLOBAL -> feed(instruction.attribute(), operands.get(0));
            case CALL -> {
                Function callee = Objects.requireNonNull(instruction.callee());
                feedEach(callee.parameters(), instruction.arguments());
                for (int i = 0; i < instruction.results().size(); i++) {
                    feed(instruction.results().get(i), new Result(callee, i));
                }
            }
            case RETURN -> {
                for (int i = 0; i < operands.size(); i++) {
                    feed(new Result(function, i), operands.get(i));
                }
            }
            case GET, SET -> surveyAccess(instruction);
            case NEW_TABLE, NEW_ARRAY, ARRAY_OF -> surveyConstructor(instruction);
            default -> operands.forEach(operand -> need(operand, ALL));
        }
        if (instruction.op() == Op.IS || instruction.op() == Op.EXPECT) {
            operands.subList(1, operands.size()).forEach(operand -> need(operand, ALL));
        }
    }

    /** The second operand's range is relied on, so it keeps every bit that the result has. */
    private void surveyBits(Instruction instruction) {
        Range second = facts.at(instruction, 1).range();
        Value result = instruction.result();
        boolean isNatural = !second.isEmpty() && second.min() >= 0;
        if (instruction.op() == Op.AND) {
            feed(result, instruction.operand(0), 0, isNatural ? ALL - Integer.numberOfLeadingZeros(second.max()) : ALL);
            feed(result, instruction.operand(1));
            return;
        }
        need(instruction.operand(1), ALL);
        feed(
                result,
                instruction.operand(0),
                instruction.op() == Op.SHL ? 0 : isNatural ? Math.min(second.max(), ALL) : ALL,
                ALL);
    }

    private void surveyAccess(Instruction access) {
        boolean isRead = access.op() == Op.GET;
        Members members = link(new Members(facts.at(access, 0).sites(), nameOf(access.operand(1)), isRead));
        for (int i = 0; i < access.operands().size(); i++) {
            if (isRead || i != 2) {
                need(access.operand(i), ALL);
            }
        }
        if (isRead) {
            feed(access.result(), members);
        } else {
            store(access, 2, members);
        }
    }

    private void surveyConstructor(Instruction constructor) {
        Site site = facts.siteOf(constructor);
        Op op = constructor.op();
        for (int i = 0; site != null && i < constructor.operands().size(); i++) {
            if (op == Op.ARRAY_OF || i % 2 == 1) {
                store(
                        constructor,
                        i,
                        link(new Members(
                                Fact.of(site).sites(),
                                op == Op.NEW_TABLE ? nameOf(constructor.operand(i - 1)) : null,
                                false)));
            } else {
                need(constructor.operand(i), ALL);
            }
        }
    }

    private static @Nullable String nameOf(Operand key) {
        return key instanceof Constant.Text text ? text.bytes() : null;
    }

    private void store(Instruction instruction, int position, Members target) {
        feed(target, instruction.operand(position));
        stores.add(new Store(instruction, position, target));
    }

    /** A store under a name serves the reads of that name and the computed ones; a computed store serves all, which is the site. */
    private Members link(Members members) {
        if (linked.add(members)) {
            for (Site site : members.sites()) {
                Member member = new Member(site, members.name());
                if (members.isRead()) {
                    feed(members, member);
                    feed(members, site);
                } else if (members.name() == null) {
                    feed(site, members);
                } else {
                    feed(member, members);
                    feed(new Member(site, null), members);
                }
            }
        }
        return members;
    }

    /** -1 if a mask would save nothing. */
    private int maskFor(Members members) {
        int bits = needOf(members);
        int mask = bits <= Byte.SIZE ? 0xFF : 0xFFFF;
        Fact held = Fact.NONE;
        for (Site site : members.sites()) {
            held = held.union(
                    members.name() == null
                            ? site.elements()
                            : Objects.requireNonNullElse(site.field(members.name()), Fact.NONE));
        }
        boolean saves = !held.range().isEmpty()
                && Type.holding(held.range()).bytes()
                        > Type.holding(new Range(0, mask)).bytes();
        return bits > 0 && bits <= Short.SIZE && saves && held.isInteger() ? mask : -1;
    }

    private void rewrite(
            Function function, Block block, Map<Instruction, List<Store>> trimmed, Map<Members, Integer> masks) {
        // Their other bits may now be ones that they never had.
        block.parameters().stream()
                .filter(parameter -> needOf(parameter) < ALL)
                .forEach(parameter -> parameter.setRange(Range.ALL));
        Builder builder = new Builder(function, block);
        for (Instruction instruction : block.takeInstructions()) {
            builder.setPlace(instruction.place());
            for (Store store : trimmed.getOrDefault(instruction, List.of())) {
                Operand value = instruction.operand(store.position());
                int mask = Objects.requireNonNull(masks.get(store.target()));
                instruction
                        .operands()
                        .set(
                                store.position(),
                                value instanceof Constant.Int known
                                        ? Constant.of(known.value() & mask)
                                        : builder.integer(Op.AND, value, Constant.of(mask)));
            }
            builder.append(instruction);
        }
    }
}
