package ual.codegen.allocate;

import java.util.List;
import java.util.Map;
import ual.codegen.machine.Location;
import ual.codegen.machine.RegisterSet;

/**
 * How an allocated function is called.
 *
 * @param parameters by position; those that nothing reads are left out
 * @param results empty if it does not return
 * @param clobbers with the registers of its parameters and results
 */
record Convention(Map<Integer, Location> parameters, List<Location> results, RegisterSet clobbers, int staticSlots) {}
