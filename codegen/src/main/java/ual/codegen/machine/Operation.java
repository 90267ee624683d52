package ual.codegen.machine;

/**
 * What a back end wants done: one instruction, or a sequence that it expands after allocation. The allocator may put
 * moves between any two operations, so either the back end's moves keep the flags or what passes flags is one operation.
 */
public interface Operation {
    /** Whether it must stay even if nothing reads the registers or flags that it writes. */
    boolean hasEffect();

    /** Whether it reads flags that an earlier operation of its block has written. */
    default boolean readsFlags() {
        return false;
    }

    /** Whether it sets the flags that a following reader takes. */
    default boolean writesFlags() {
        return false;
    }
}
