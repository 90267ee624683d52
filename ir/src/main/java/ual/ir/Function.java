package ual.ir;

import java.util.ArrayList;
import java.util.List;

/** A function. Its first block is the entry, holds its parameters, and is the target of no edge. */
public final class Function implements Attribute {
    private final String name;
    private final List<Block> blocks = new ArrayList<>();
    private final List<Type> resultTypes = new ArrayList<>();
    private boolean isRare;

    /** Made by {@link Program#addFunction}. */
    Function(String name) {
        this.name = name;
        blocks.add(new Block());
    }

    public String name() {
        return name;
    }

    public List<Block> blocks() {
        return blocks;
    }

    /** Whether it runs too seldom to be worth a place in its callers, whose registers it would crowd. */
    public boolean isRare() {
        return isRare;
    }

    public void markRare() {
        isRare = true;
    }

    public Block addBlock() {
        Block block = new Block();
        blocks.add(block);
        return block;
    }

    public Block entry() {
        return blocks.get(0);
    }

    public List<Value> parameters() {
        return entry().parameters();
    }

    public List<Type> resultTypes() {
        return resultTypes;
    }

    /** A snapshot of all the instructions. */
    public List<Instruction> instructions() {
        List<Instruction> all = new ArrayList<>();
        for (Block block : blocks) {
            all.addAll(block.instructions());
        }
        return all;
    }
}
