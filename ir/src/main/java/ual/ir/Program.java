package ual.ir;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A whole program. Functions, globals and data have names that are unique among them all. */
public final class Program {
    private final List<Function> functions = new ArrayList<>();
    private final List<Global> globals = new ArrayList<>();
    private final Set<Object> workspace = new HashSet<>();
    private final List<Data> data = new ArrayList<>();
    private final NavigableMap<Integer, Function> functionValues = new TreeMap<>();
    private final Map<String, Integer> timesNamed = new HashMap<>();
    private final NavigableMap<String, Function> handlers = new TreeMap<>();
    private final Function entry;
    private @Nullable Function overflowHandler;
    private Level level = Level.DYNAMIC;

    public Program() {
        entry = addFunction("start");
    }

    public Level level() {
        return level;
    }

    public void setLevel(Level level) {
        this.level = level;
    }

    /** Runs once, after the machine's start-up. It has no parameters, nothing calls it, and it does not return. */
    public Function entry() {
        return entry;
    }

    /**
     * Where a back end goes, on an emptied call stack, when a recursive function finds no room. It has no parameters and
     * does not return. Null if nothing recurses.
     */
    public @Nullable Function overflowHandler() {
        return overflowHandler;
    }

    public void setOverflowHandler(@Nullable Function handler) {
        overflowHandler = handler;
    }

    /** The functions that run with no call to them. */
    public List<Function> roots() {
        List<Function> roots = new ArrayList<>(List.of(entry));
        if (overflowHandler != null) {
            roots.add(overflowHandler);
        }
        roots.addAll(handlers.values());
        return roots;
    }

    /**
     * The interrupt handlers, by the name that the board knows the interrupt by. Each has no parameters or results, and
     * nothing calls it. It may run at any time that interrupts are on, but never inside another.
     */
    public NavigableMap<String, Function> handlers() {
        return Collections.unmodifiableNavigableMap(handlers);
    }

    public void addHandler(String interrupt, Function handler) {
        handlers.put(interrupt, handler);
    }

    /**
     * What {@link Op#APPLY} may call, by code. All have the same numbers of parameters and of results, which must not
     * change while they are listed here.
     */
    public NavigableMap<Integer, Function> functionValues() {
        return functionValues;
    }

    public List<Function> functions() {
        return functions;
    }

    public List<Global> globals() {
        return globals;
    }

    public List<Data> data() {
        return data;
    }

    public Function addFunction(String name) {
        Function function = new Function(unique(name));
        functions.add(function);
        return function;
    }

    public Global addGlobal(String name, Type type, Constant initial) {
        Global global = new Global(unique(name), type, initial);
        globals.add(global);
        return global;
    }

    /** The globals and data in which the library keeps its work in progress, and nothing from one call to the next. */
    public Set<Object> workspace() {
        return workspace;
    }

    public Data addData(String name, Data.Section section, int size, int alignment) {
        Data datum = new Data(unique(name), section, size, alignment);
        data.add(datum);
        return datum;
    }

    /** A name that is taken gets a number: {@code main.f}, {@code main.f$2}. */
    private String unique(String wanted) {
        int mark = wanted.lastIndexOf('$');
        String stem = mark < 0 ? wanted : wanted.substring(0, mark);
        String name = wanted;
        while (timesNamed.containsKey(name)) {
            name = stem + "$" + timesNamed.merge(stem, 1, Integer::sum);
        }
        timesNamed.put(name, 1);
        return name;
    }
}
