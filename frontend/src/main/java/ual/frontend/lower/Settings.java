package ual.frontend.lower;

import java.util.Map;
import ual.ir.Goal;
import ual.ir.Machine;

/**
 * What lowering needs beside the tree.
 *
 * @param embeddedFiles the contents of each file by the name that opens it; both have one char for each byte
 */
public record Settings(Machine machine, Goal goal, RuntimeSources sources, Map<String, String> embeddedFiles) {}
