/**
 * Code for a CPU whose registers are still virtual. A back end starts from a {@link
 * ual.codegen.machine.MachineProgram}, fills its blocks, and hands it to the register allocator.
 *
 * <p>A virtual register is always one register wide: a byte on the 8-bit chips, a word on the others. Wider values are
 * split by the back end, so that each part lives and dies alone. The code need not be in SSA form, and it need not
 * spare moves: they are coalesced.
 */
package ual.codegen.machine;
