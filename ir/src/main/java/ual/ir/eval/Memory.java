package ual.ir.eval;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.ir.Access;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Machine;
import ual.ir.Program;

/**
 * The memory of a machine. Data is placed when it is first named, with gaps between, and the heap comes last and takes
 * the RAM that is left. Every byte knows its datum, so an access that strays is caught. Volatile accesses have a memory
 * of their own, which starts as zeros and gets the first contents of each datum in RAM.
 */
final class Memory {
    private static final int FIRST_ADDRESS = 0x100;
    private static final int WIDE_RAM = 0x2000_0000;
    private static final int GAP = 4;
    private static final int NARROW_END = 0xFFF0;
    private static final int SEPARATE_END = 0x7FF0;
    private static final int GARBAGE = 0xA5;

    private static final class Space {
        private final int base;
        private byte[] bytes = new byte[0];
        private Data[] owners = new Data[0];
        private int used;

        Space(int base) {
            this.base = base;
        }

        int next(int alignment) {
            return (base + used + GAP + alignment - 1) / alignment * alignment - base;
        }

        int add(Data data, int size, int alignment) {
            int start = next(alignment);
            used = start + size;
            if (used > bytes.length) {
                bytes = Arrays.copyOf(bytes, used * 2);
                owners = Arrays.copyOf(owners, used * 2);
            }
            Arrays.fill(owners, start, used, data);
            return start;
        }
    }

    private final Program program;
    private final Machine machine;
    private final Space ram;
    private final Space rom;
    private final Map<Data, Integer> addresses = new HashMap<>();
    private final Map<Integer, Byte> devices = new HashMap<>();
    private final List<Data> fixedBlocks;
    private final int addressMask;
    private int ramTaken;
    private int heapEnd;

    Memory(Program program, Machine machine) {
        this.program = program;
        this.machine = machine;
        fixedBlocks = program.data().stream()
                .filter(data -> data.fixedAddress() >= 0)
                .sorted(Comparator.comparingInt(Data::fixedAddress))
                .toList();
        boolean isNarrow = machine.pointerBytes() == 2;
        addressMask = isNarrow ? 0xFFFF : -1;
        ram = new Space(isNarrow ? Math.max(FIRST_ADDRESS, machine.roomBelowData()) : WIDE_RAM);
        rom = isNarrow && !machine.hasSeparateRom() ? ram : new Space(FIRST_ADDRESS);
        for (Data block : fixedBlocks) {
            addresses.put(block, block.fixedAddress());
            showToVolatileLoads(block, block.fixedAddress());
        }
    }

    int address(Constant.Address address) {
        Data data = address.data();
        if (!addresses.containsKey(data)) {
            if (isOfHeap(data)) {
                placeHeap(data);
            } else {
                place(data);
            }
        }
        return addresses.getOrDefault(data, 0) + address.offset();
    }

    private static boolean isOfHeap(Data data) {
        return data.section() == Data.Section.HEAP || data.section() == Data.Section.HEAP_END;
    }

    private void place(Data data) {
        Space space = data.section() == Data.Section.ROM ? rom : ram;
        int alignment = Math.max(1, data.alignment());
        skipFixedBlocks(space, data.size(), alignment);
        int start = space.add(data, data.size(), alignment);
        addresses.put(data, space.base + start);
        ramTaken += space.equals(ram) ? data.size() : 0;
        if (machine.pointerBytes() == 2 && space.base + space.used > NARROW_END) {
            throw Halt.Faulted.outOfMemory();
        }
        if (data.section() == Data.Section.SCRATCH) {
            spoil(start, data.size());
        }
        if (data.section() == Data.Section.INITIALISED) {
            showToVolatileLoads(data, space.base + start);
        }
        byte[] contents = data.contents();
        System.arraycopy(contents, 0, space.bytes, start, contents.length);
        for (Data.Reference reference : data.references()) {
            int target = address(reference.target());
            for (int i = 0; i < reference.size(); i++) {
                space.bytes[start + reference.at() + i] = (byte) (target >> (Byte.SIZE * (reference.firstByte() + i)));
            }
        }
    }

    private void skipFixedBlocks(Space space, int size, int alignment) {
        for (Data fixed : fixedBlocks) {
            int start = space.base + space.next(alignment);
            int end = fixed.fixedAddress() + fixed.size();
            if (start < end && start + size > fixed.fixedAddress()) {
                space.used = end - space.base;
            }
        }
    }

    private void showToVolatileLoads(Data data, int address) {
        byte[] contents = data.contents();
        for (int i = 0; i < contents.length; i++) {
            devices.put((address + i) & addressMask, contents[i]);
        }
    }

    private void spoil(int start, int size) {
        for (int i = start; i < start + size; i++) {
            ram.bytes[i] = (byte) (GARBAGE + i * i);
        }
    }

    private void placeHeap(Data named) {
        Data heap = named;
        for (Data data : program.data()) {
            if (data.section() == Data.Section.HEAP) {
                heap = data;
            } else if (!isOfHeap(data)) {
                address(data.address());
            }
        }
        if (!addresses.containsKey(heap)) {
            int size = Math.max(heap.size(), machine.ramBytes() - ramTaken);
            if (machine.pointerBytes() == 2) {
                int end = machine.hasSeparateRom()
                        ? SEPARATE_END
                        : Math.min(NARROW_END, 0x10000 - machine.roomAboveData() - 3 * GAP);
                size = Math.max(0, Math.min(size, end - ram.base - ram.used));
            }
            size = (size + machine.wordBytes() - 1) & -machine.wordBytes();
            int start = ram.add(heap, size, GAP);
            spoil(start, size);
            addresses.put(heap, ram.base + start);
            heapEnd = ram.base + start + size;
        }
        if (named.section() == Data.Section.HEAP_END) {
            addresses.put(named, heapEnd);
        } else {
            addresses.put(named, addresses.getOrDefault(heap, 0));
        }
    }

    int load(Access access, int sum) {
        int address = effective(access, sum);
        int value = 0;
        if (access.space() == Access.Space.VOLATILE) {
            for (int i = access.type().bytes() - 1; i >= 0; i--) {
                value = (value << Byte.SIZE) | (devices.getOrDefault((address + i) & addressMask, (byte) 0) & 0xFF);
            }
        } else {
            Space space = spaceOf(access, address, false);
            for (int i = access.type().bytes() - 1; i >= 0; i--) {
                value = (value << Byte.SIZE) | (space.bytes[address - space.base + i] & 0xFF);
            }
        }
        value = access.type().wrap(value);
        if (!access.range().contains(value)) {
            throw new Halt.Problem("loaded " + value + ", outside the access's " + access.range());
        }
        return value;
    }

    void store(Access access, int sum, int value) {
        int address = effective(access, sum);
        if (access.space() == Access.Space.VOLATILE) {
            for (int i = 0; i < access.type().bytes(); i++) {
                devices.put((address + i) & addressMask, (byte) (value >> (Byte.SIZE * i)));
            }
            return;
        }
        Space space = spaceOf(access, address, true);
        for (int i = 0; i < access.type().bytes(); i++) {
            space.bytes[address - space.base + i] = (byte) (value >> (Byte.SIZE * i));
        }
    }

    /** Whether it is a volatile access outside all data. */
    boolean isOfDevice(Access access, int sum) {
        int at = effective(access, sum) - ram.base;
        return access.space() == Access.Space.VOLATILE
                && (at < 0 || at >= ram.used || ram.owners[at] == null || isOfHeap(ram.owners[at]));
    }

    /** An access whose base names a datum must stay within that one. */
    void checkWithin(Data data, Access access, int sum) {
        int offset = effective(access, sum) - address(data.address());
        if (!isOfHeap(data)
                && access.space() != Access.Space.VOLATILE
                && (offset < 0 || offset + access.type().bytes() > data.size())) {
            throw new Halt.Problem("an access at byte " + offset + " of " + data.name() + ", which has " + data.size());
        }
    }

    private int effective(Access access, int sum) {
        int address = (sum + access.offset()) & addressMask;
        if (address % Math.min(access.type().bytes(), machine.wordBytes()) != 0) {
            throw new Halt.Problem("an unaligned access at 0x" + Integer.toHexString(address));
        }
        return address;
    }

    /** Where one address space holds both, a load of RAM may also read constants. */
    private Space spaceOf(Access access, int address, boolean writes) {
        boolean isRom = access.space() == Access.Space.ROM;
        boolean inRom = machine.hasSeparateRom() ? isRom : Integer.compareUnsigned(address, ram.base) < 0;
        Space space = inRom ? rom : ram;
        int first = address - space.base;
        int last = first + access.type().bytes() - 1;
        if (first < 0 || last < 0 || last >= space.used || space.owners[first] == null || space.owners[last] == null) {
            throw new Halt.Problem("a wild access at 0x" + Integer.toHexString(address));
        }
        Data owner = space.owners[first];
        if (writes && (isRom || owner.section() == Data.Section.ROM)) {
            throw new Halt.Problem("a store to " + owner.name() + " as ROM");
        }
        if (isRom && owner.section() != Data.Section.ROM) {
            throw new Halt.Problem("a load of " + owner.name() + " as ROM");
        }
        return space;
    }
}
