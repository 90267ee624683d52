package ual.ir.represent;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import ual.ir.Access;

/**
 * How columns lie in an object that has an address: a fixed part that ends with its traced references, then elements
 * that start with theirs. This is all that the collector knows of an object.
 */
record HeapShape(int fixedBytes, int fixedReferences, int stride, int elementReferences) {
    private static final Comparator<Column> WIDEST_FIRST = Comparator.comparingInt(column -> -column.type.bytes());

    /**
     * Gives the columns their homes.
     *
     * @param leading the columns that must come first, in this order
     * @param mark what a reference has added to the address
     */
    static HeapShape pack(
            Output output,
            List<Column> leading,
            List<Column> fixed,
            List<Column> elements,
            Access.Space space,
            int mark) {
        List<Column> order = new ArrayList<>(fixed);
        order.sort(Comparator.<Column, Boolean>comparing(column -> column.isTraced)
                .thenComparing(WIDEST_FIRST.reversed()));
        order.addAll(0, leading);
        int size = 0;
        for (Column column : order) {
            size = align(size, output.alignmentOf(column.type));
            column.setHome(new Column.Inside(size - mark, 0, space));
            size += column.type.bytes();
        }
        List<Column> row = new ArrayList<>(elements);
        row.sort(Comparator.<Column, Boolean>comparing(column -> !column.isTraced)
                .thenComparing(WIDEST_FIRST));
        int alignment = alignmentOf(output, row);
        size = align(size, alignment);
        int stride = align(row.stream().mapToInt(column -> column.type.bytes()).sum(), alignment);
        int offset = size;
        for (Column column : row) {
            column.setHome(new Column.Inside(offset - mark, stride, space));
            offset += column.type.bytes();
        }
        return new HeapShape(size, countTraced(fixed), stride, countTraced(elements));
    }

    static int alignmentOf(Output output, List<Column> columns) {
        return columns.stream()
                .mapToInt(column -> output.alignmentOf(column.type))
                .max()
                .orElse(1);
    }

    static int align(int size, int alignment) {
        return (size + alignment - 1) / alignment * alignment;
    }

    private static int countTraced(List<Column> columns) {
        return (int) columns.stream().filter(column -> column.isTraced).count();
    }

    /** The shape of such an object with so many elements and no count. If any is traced, that is all that they hold. */
    HeapShape withFixedCount(int count) {
        return new HeapShape(fixedBytes + (count * stride), fixedReferences + (count * elementReferences), 0, 0);
    }

    /** Even items that hold nothing must use memory up, or their number would outgrow its range. */
    HeapShape withSomeStride() {
        return new HeapShape(fixedBytes, fixedReferences, Math.max(stride, 1), elementReferences);
    }
}
