package ual.ir.represent;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import ual.ir.Access;
import ual.ir.Attribute;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Rejection;
import ual.ir.Type;
import ual.ir.Variable;
import ual.ir.infer.Site;

/** Where each part of a family's objects lies, the static memory that they have, and how one is made. */
final class ObjectLayout {
    /** Start-up would spend too long clearing a larger pool, of which a run may use little. */
    private static final int LARGEST_ZEROED_POOL = 2048;

    /** A site's static objects: the first one's reference, and the distance to the next. */
    private record Reservation(Constant first, int step) {}

    final Family family;
    final Members members;
    final SortedMap<String, Slot> fields = new TreeMap<>();
    final SortedMap<String, Column> vectors = new TreeMap<>();
    final Slot elements;

    private final ObjectLayouts layouts;
    private final Output output;
    private final Placement placement;
    private final @Nullable Column count;
    private final Map<Site, Reservation> reservations = new HashMap<>();
    private final List<Data> data = new ArrayList<>();
    private final Set<Site> zeroed = new HashSet<>();
    private HeapShape shape = new HeapShape(0, 0, 0, 0);

    ObjectLayout(ObjectLayouts layouts, Family family) {
        this.layouts = layouts;
        this.output = layouts.output;
        this.placement = layouts.placement;
        this.family = family;
        members = placement.planner.of(family);
        members.fields().forEach((name, fact) -> fields.put(name, layouts.slot(family.nameOf(name), fact)));
        for (String name : members.vectors().keySet()) {
            if (placement.collects()) {
                vectors.put(name, layouts.pointer(family.nameOf(name), true));
            }
        }
        Site maker = layouts.rows.makerOf(family);
        elements = maker != null
                ? layouts.rowsOf(maker)
                : layouts.slot(family.kind == Kind.STRING ? StringCode.BYTES : family.name, members.elements());
        count = countColumn();
        if (placement.mode(family) == Placement.Mode.ADDRESSED) {
            layOutAddressed();
        } else {
            layOutApart();
        }
    }

    HeapShape heapShape() {
        return shape;
    }

    Slot field(String name) {
        return Objects.requireNonNull(fields.get(name));
    }

    /** The reference of the site's first static object. */
    Constant reference(Site site) {
        return Objects.requireNonNull(reservations.get(site)).first();
    }

    /** The static memory of the site's objects, which other sites may share. */
    List<Data> dataOf(Site site) {
        if (placement.mode(family) != Placement.Mode.ADDRESSED) {
            return data;
        }
        return placement.copies(site) == 0 ? List.of() : List.of(((Constant.Address) reference(site)).data());
    }

    /** The reference of one of the site's static objects. */
    Operand row(Emitter out, Site site, Operand index) {
        Reservation reservation = Objects.requireNonNull(reservations.get(site));
        return out.address(reservation.first(), out.op(Op.MUL, index, reservation.step()));
    }

    Operand length(Emitter out, Operand object) {
        return count == null || members.length().isConstant()
                ? Constant.of(members.length().max())
                : count.load(out, object);
    }

    /** Makes an object. What the {@code initialiser} stores must be all that the collector would follow. */
    Operand create(Emitter out, Birth birth, Operand length, Consumer<Operand> initialiser) {
        Site site = birth.site();
        Operand row = birth.row();
        Operand object;
        if (row != null) {
            object = row(out, site, row);
        } else {
            object = placement.copies(site) == 0 ? allocate(out, site, length) : takeStatic(out, site);
        }
        Emitter.Stores stores = zeroed.contains(site) ? Emitter.Stores.NOT_ZEROS : Emitter.Stores.ALL;
        out.storing(placement.isPreset(site) ? Emitter.Stores.PRESET : stores, () -> {
            if (count != null) {
                count.store(out, object, length);
            }
            if (family.kind == Kind.FUNCTION && placement.mode(family) == Placement.Mode.ADDRESSED) {
                layouts.code.store(out, object, Constant.of(site.code()));
            }
            vectors.values().forEach(vector -> vector.store(out, object, Constant.ZERO));
            initialiser.accept(object);
        });
        return object;
    }

    private Operand allocate(Emitter out, Site site, Operand length) {
        int room = layouts.heap.largestObject() - shape.fixedBytes();
        // An object that is sure to be larger than the RAM makes the heap so too, and the linker refuses it.
        boolean isRefused = Placement.isSizeKnown(site)
                && shape.fixedBytes() + ((long) placement.capacity(site) * shape.stride()) > output.machine.ramBytes();
        // Elements that are all one constant take no room, however many there may be.
        boolean lengthCosts = shape.stride() > 0 || count != null;
        if (!isRefused && room < 0) {
            out.checkMemory(Constant.ZERO);
        } else if (!isRefused && lengthCosts && placement.capacity(site) > room / Math.max(shape.stride(), 1)) {
            out.checkMemory(out.op(Op.ULE, length, room / Math.max(shape.stride(), 1)));
        }
        Operand bytes = out.op(Op.ADD, out.op(Op.MUL, length, shape.stride()), shape.fixedBytes());
        // Without a header, only its size keeps an object's address apart from the next one's.
        boolean needsPadding = !placement.collects() && shape.fixedBytes() == 0;
        return layouts.heap.allocate(
                out,
                needsPadding && bytes.equals(Constant.ZERO) ? Constant.ONE : bytes,
                count == null ? shape.withFixedCount(members.length().max()) : shape);
    }

    private Operand takeStatic(Emitter out, Site site) {
        Reservation reservation = Objects.requireNonNull(reservations.get(site));
        if (placement.copies(site) == 1) {
            return reservation.first();
        }
        Range offsets = new Range(0, (placement.copies(site) - 1) * reservation.step());
        Type type = Type.holding(offsets);
        String name = family.nameOf("used");
        Data cursor = output.addData(name, Data.Section.ZEROED, type.bytes(), output.alignmentOf(type));
        cursor.markScalar();
        // The last offset stored is never loaded.
        Access access = new Access(type, 0, Access.Space.RAM, cursor.name(), offsets);
        Operand offset = out.load(access, cursor.address(), Constant.ZERO);
        out.store(access, cursor.address(), Constant.ZERO, out.op(Op.ADD, offset, reservation.step()), 0);
        return out.address(reservation.first(), offset);
    }

    private @Nullable Column countColumn() {
        Range length = members.length();
        if (family.kind == Kind.STRING) {
            return new Column(StringCode.LENGTH, layouts.stringCount, length, false);
        }
        boolean isCollected =
                placement.collects() && family.sites.stream().anyMatch(site -> placement.copies(site) == 0);
        boolean hasFixedReferences = fixedColumns().stream().anyMatch(column -> column.isTraced);
        boolean isOneRun = elements.columns().isEmpty()
                || (elements.isTraced() ? elements.columns().size() == 1 : !hasFixedReferences);
        if (length.isConstant() && (!isCollected || isOneRun)) {
            return null;
        }
        for (Site site : isCollected ? family.sites : List.<Site>of()) {
            if (placement.copies(site) > 0
                    && placement.capacity(site) > Type.U16.range().max()) {
                throw new Rejection(
                        Rejection.Reason.TOO_LARGE,
                        Objects.requireNonNull(site.allocation()).place(),
                        "an array of more than 65,535 elements does not fit beside arrays of the heap",
                        List.of("hint: keep it apart from them, in functions and variables of its own"));
            }
        }
        Range stored = isCollected ? length.intersect(Type.U16.range()) : length;
        return new Column(family.nameOf("count"), isCollected ? Type.U16 : Type.holding(stored), stored, false);
    }

    private List<Column> fixedColumns() {
        List<Column> columns = new ArrayList<>(vectors.values());
        fields.values().forEach(field -> columns.addAll(field.columns()));
        return columns;
    }

    private void layOutAddressed() {
        boolean isInRom = placement.constants.isInRom(family);
        int mark = isInRom ? layouts.romMark : 0;
        List<Column> leading = family.kind == Kind.FUNCTION ? List.of(layouts.code) : List.of();
        leading = count == null ? leading : List.of(count);
        shape = HeapShape.pack(output, leading, fixedColumns(), elements.columns(), space(), mark);
        List<Column> all = fixedColumns();
        all.addAll(leading);
        all.addAll(elements.columns());
        int alignment = HeapShape.alignmentOf(output, all);
        for (Site site : family.sites) {
            if (placement.copies(site) == 0) {
                continue;
            }
            int size = Math.max(shape.fixedBytes() + (placement.capacity(site) * shape.stride()), 1);
            int step = HeapShape.align(size, alignment);
            int bytes = ((placement.copies(site) - 1) * step) + size;
            Data.Section section = section(List.of(site), bytes);
            Constant.Address first = addData(
                    family.siteNames.getOrDefault(site, family.name),
                    section,
                    bytes,
                    alignment,
                    all.stream().anyMatch(column -> column.isTraced));
            reservations.put(site, new Reservation(first.plus(mark), step));
            if (shape.fixedReferences() > 0) {
                int offset = shape.fixedBytes() - (shape.fixedReferences() * output.machine.pointerBytes());
                layouts.heap.addRoots(first.plus(offset), shape.fixedReferences());
            }
            for (int i = 0; elements.isTraced() && i < placement.capacity(site); i++) {
                layouts.heap.addRoots(first.plus(shape.fixedBytes() + (i * shape.stride())), 1);
            }
        }
    }

    private void layOutApart() {
        boolean isPooled = placement.mode(family) == Placement.Mode.POOLED;
        int length = members.length().max();
        int places = 0;
        for (Site site : family.sites) {
            int first = isPooled ? places + 1 : Math.max(site.code() + 1, 1);
            reservations.put(site, new Reservation(Constant.of(first), Math.max(length, 1)));
            places += placement.copies(site) * Math.max(length, 1);
        }
        Data.Section section = section(family.sites, 0);
        List<Column> fixed = fixedColumns();
        if (count != null) {
            fixed.add(count);
        }
        for (Column column : fixed) {
            column.setHome(isPooled ? apart(column, places, section) : scalars(column, 1, section));
        }
        for (Column column : elements.columns()) {
            column.setHome(
                    placement.isScalars(family)
                            ? scalars(column, Math.max(length, 1), section)
                            : apart(column, isPooled ? places : Math.max(length, 1), section));
        }
    }

    private Column.Home scalars(Column column, int size, Data.Section section) {
        boolean isLocal = placement.isLocal(family);
        if (column.isTraced && !isLocal) {
            return apart(column, size, section);
        }
        List<Attribute> cells = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            cells.add(
                    isLocal
                            ? new Variable("", Type.I32)
                            : output.program.addGlobal(column.name, Type.I32, Constant.ZERO));
        }
        return new Column.Scalars(cells);
    }

    private Column.Home apart(Column column, int size, Data.Section section) {
        boolean isPooled = placement.mode(family) == Placement.Mode.POOLED;
        boolean isSplit = output.machine.costs().hasShortIndex()
                && size <= output.machine.costs().indexReach()
                && !column.isTraced;
        int planeCount = isSplit ? column.significantBytes() : 1;
        List<Constant.Address> planes = new ArrayList<>();
        for (int i = 0; i < planeCount; i++) {
            Constant.Address first = planeCount > 1
                    ? addData(column.name + ".byte" + i, section, size, 1, false)
                    : addData(
                            column.name,
                            section,
                            size * column.type.bytes(),
                            output.alignmentOf(column.type),
                            column.isTraced);
            planes.add(first.plus(isPooled ? -1 : 0));
        }
        if (column.isTraced) {
            layouts.heap.addRoots(planes.get(0), size);
        }
        return new Column.Apart(planes, isPooled, space());
    }

    private Constant.Address addData(String name, Data.Section section, int size, int alignment, boolean isTraced) {
        boolean mustBeCleared = isTraced && section == Data.Section.SCRATCH;
        Data datum = output.addData(name, mustBeCleared ? Data.Section.ZEROED : section, size, alignment);
        data.add(datum);
        return datum.address();
    }

    private Access.Space space() {
        return placement.constants.isInRom(family) ? Access.Space.ROM : Access.Space.RAM;
    }

    /** Chooses the section for memory that these sites share, and notes which of them find it zero. */
    private Data.Section section(List<Site> sites, int bytes) {
        if (placement.constants.isInRom(family)) {
            return Data.Section.ROM;
        }
        boolean hasPreset = sites.stream().anyMatch(placement::isPreset);
        boolean isZeroed = sites.stream()
                .anyMatch(site -> placement.isFresh(site)
                        && startsMostlyZero(site)
                        && (placement.copies(site) == 1 || bytes <= LARGEST_ZEROED_POOL));
        if (!hasPreset && !isZeroed) {
            return Data.Section.SCRATCH;
        }
        sites.stream().filter(placement::isFresh).forEach(zeroed::add);
        return hasPreset ? Data.Section.INITIALISED : Data.Section.ZEROED;
    }

    private static boolean startsMostlyZero(Site site) {
        Instruction allocation = site.allocation();
        if (allocation == null || allocation.op() == Op.ARRAY_OF) {
            return allocation != null && allocation.operands().stream().anyMatch(ObjectLayout::isZero);
        }
        return allocation.op() == Op.NEW_TABLE || (allocation.op() == Op.NEW_ARRAY && isZero(allocation.operand(1)));
    }

    private static boolean isZero(Operand operand) {
        return operand.equals(Constant.ZERO) || operand.equals(Constant.NIL);
    }
}
