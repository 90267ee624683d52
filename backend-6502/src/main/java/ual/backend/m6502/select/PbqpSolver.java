package ual.backend.m6502.select;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Picks one option for each variable so that the sum of costs between pairs of variables is low: a partitioned boolean
 * quadratic problem.
 *
 * <p>A variable with one or two neighbours is taken out exactly, by charging its neighbours for its best answer to each
 * of theirs. That alone solves the graphs of nested ifs and loops. When none is left, one variable is fixed by looking
 * one step round it. Then the answers are filled in backwards.
 */
final class PbqpSolver {
    /** Something to decide. */
    static final class Variable {
        private final double[] costs;
        /** By neighbour, then by this one's option, then by the neighbour's. */
        private final Map<Variable, double[][]> links = new LinkedHashMap<>();

        private boolean isRemoved;
        private int answer = -1;

        private Variable(int options) {
            costs = new double[options];
        }

        int answer() {
            return answer;
        }
    }

    private final List<Variable> variables = new ArrayList<>();
    private final Deque<Variable> easy = new ArrayDeque<>();
    private final Deque<Variable> removed = new ArrayDeque<>();

    Variable add(int options) {
        Variable variable = new Variable(options);
        variables.add(variable);
        return variable;
    }

    /** Adds to the costs between two different variables, by the first's option and then the second's. */
    static void link(Variable first, Variable second, double[][] costs) {
        int rows = first.costs.length;
        int columns = second.costs.length;
        double[][] forward = first.links.computeIfAbsent(second, key -> new double[rows][columns]);
        double[][] backward = second.links.computeIfAbsent(first, key -> new double[columns][rows]);
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                forward[i][j] += costs[i][j];
                backward[j][i] += costs[i][j];
            }
        }
    }

    void solve() {
        for (Variable variable : variables) {
            if (variable.costs.length == 1) {
                fix(variable, 0);
            }
        }
        easy.addAll(variables);
        for (Variable hard : variables) {
            while (!easy.isEmpty()) {
                Variable variable = easy.poll();
                if (!variable.isRemoved && variable.links.size() <= 2) {
                    eliminate(variable);
                }
            }
            if (!hard.isRemoved) {
                fix(hard, best(hard));
            }
        }
        while (!removed.isEmpty()) {
            Variable variable = removed.pop();
            variable.answer = best(variable);
        }
    }

    /** Given the neighbours' answers, or their own best where they have none yet. */
    private static int best(Variable variable) {
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int option = 0; option < variable.costs.length; option++) {
            double cost = variable.costs[option];
            for (Map.Entry<Variable, double[][]> link : variable.links.entrySet()) {
                Variable other = link.getKey();
                double[] row = link.getValue()[option];
                cost += other.answer >= 0 ? row[other.answer] : leastSum(row, other.costs);
            }
            if (cost < least) {
                least = cost;
                best = option;
            }
        }
        return best;
    }

    private static double leastSum(double[] first, double[] second) {
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < first.length; i++) {
            least = Math.min(least, first[i] + second[i]);
        }
        return least;
    }

    private void fix(Variable variable, int answer) {
        variable.answer = answer;
        variable.links.forEach((other, costs) -> {
            for (int i = 0; i < other.costs.length; i++) {
                other.costs[i] += costs[answer][i];
            }
        });
        detach(variable);
    }

    private void eliminate(Variable variable) {
        List<Variable> neighbours = new ArrayList<>(variable.links.keySet());
        if (neighbours.size() == 1) {
            Variable only = neighbours.get(0);
            double[][] costs = Objects.requireNonNull(only.links.get(variable));
            for (int i = 0; i < costs.length; i++) {
                only.costs[i] += leastSum(costs[i], variable.costs);
            }
        } else if (neighbours.size() == 2) {
            double[][] first = Objects.requireNonNull(neighbours.get(0).links.get(variable));
            double[][] second = Objects.requireNonNull(neighbours.get(1).links.get(variable));
            double[][] through = new double[first.length][second.length];
            for (int i = 0; i < first.length; i++) {
                double[] halfway = variable.costs.clone();
                for (int k = 0; k < halfway.length; k++) {
                    halfway[k] += first[i][k];
                }
                for (int j = 0; j < second.length; j++) {
                    through[i][j] = leastSum(halfway, second[j]);
                }
            }
            link(neighbours.get(0), neighbours.get(1), through);
        }
        detach(variable);
        removed.push(variable);
    }

    private void detach(Variable variable) {
        variable.isRemoved = true;
        for (Variable other : variable.links.keySet()) {
            other.links.remove(variable);
            easy.add(other);
        }
    }
}
