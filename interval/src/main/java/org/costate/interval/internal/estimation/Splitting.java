package org.costate.interval.internal.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import org.costate.interval.Interval;
import org.costate.interval.internal.search.Scales;
import org.costate.interval.internal.search.SearchBudget;

/**
 * Halves the boxes of parameters that are too wide for one Taylor model, round after round. Each box gives a part of the
 * tube. The boxes of each round cover all parameters, so it can stop after any.
 */
final class Splitting {
    private static final int MOST_PARTS = 1024;
    private static final int MOST_INTERVALS = 4_000_000;

    /** A part is split if its slack could move an edge of the tube by this share of the tube's width. */
    private static final double TOO_SLACK = 0.02;

    private static final double WORTHWHILE = 0.01;

    private final SweepPlan plan;
    private final SearchBudget budget;
    private final Interval[] whole;
    private final Scales scales;
    private final int[] varying;
    private final List<SweepWorkspace> workspaces = new ArrayList<>();
    private final AtomicInteger followed = new AtomicInteger();
    private int begun;

    /** No splitting can get past this many outputs, because a single trajectory did not. */
    private int horizon;

    Splitting(SweepPlan plan, SearchBudget budget) {
        this.plan = plan;
        this.budget = budget;
        this.whole = plan.experiment().parameters();
        this.varying = plan.dynamics().usesTaylorModels() ? plan.dynamics().varying() : new int[0];
        this.scales = new Scales(whole);
        this.horizon = plan.outputs().length;
    }

    List<PartialTube> parts() {
        List<PartialTube> parts = follow(List.<Interval[]>of(whole));
        int most = Math.min(
                Math.min(MOST_PARTS, budget.mostBoxes()), MOST_INTERVALS / plan.outputs().length / plan.states());
        for (int idle = 0; varying.length > 0 && idle <= Math.min(varying.length, 3) && !budget.shouldStop(); ) {
            probe(parts);
            Interval[][] tube = hull(parts);
            double[] floors = floors(tube);
            Map<Boolean, List<PartialTube>> tooWide = parts.stream()
                    .collect(Collectors.partitioningBy(
                            part -> axis(part) >= 0 && (part.reach() < horizon || isSlack(part, tube, floors))));
            List<PartialTube> parents = tooWide.getOrDefault(true, List.of());
            if (parents.isEmpty() || parts.size() + parents.size() > most) {
                break;
            }
            boolean blocked = parents.stream().anyMatch(part -> part.reach() < horizon);
            parts = new ArrayList<>(tooWide.getOrDefault(false, List.of()));
            parts.addAll(split(parents));
            idle = blocked || SweepWorkspace.gain(widths(tube), widths(hull(parts))) > WORTHWHILE ? 0 : idle + 1;
        }
        return parts;
    }

    private List<PartialTube> follow(List<Interval[]> boxes) {
        PartialTube[] parts = new PartialTube[boxes.size()];
        begun += boxes.size();
        BooleanSupplier stop = () -> {
            budget.report(() ->
                    "integrating: " + followed + " boxes of parameters done, " + (begun - followed.get()) + " to go");
            return budget.shouldStop();
        };
        budget.forEach(boxes.size(), workspaces, () -> new SweepWorkspace(plan, stop), (workspace, index) -> {
            parts[index] = workspace.follow(boxes.get(index));
            followed.incrementAndGet();
        });
        return List.of(parts);
    }

    /** Follows the centre of the part that ends first. */
    private void probe(List<PartialTube> parts) {
        PartialTube shortest = Collections.min(parts, Comparator.comparingInt(PartialTube::reach));
        if (shortest.reach() < horizon) {
            Interval[] centre = shortest.parameters().clone();
            for (int slot : varying) {
                centre[slot] = Interval.of(centre[slot].midpoint());
            }
            horizon =
                    Math.min(horizon, follow(List.<Interval[]>of(centre)).get(0).reach());
        }
    }

    private List<PartialTube> split(List<PartialTube> parents) {
        List<Interval[]> halves = new ArrayList<>();
        for (PartialTube parent : parents) {
            halves.addAll(scales.halves(parent.parameters(), axis(parent)));
        }
        List<PartialTube> children = follow(halves);
        for (int child = 0; child < children.size(); child++) {
            children.get(child).narrowBy(parents.get(child / 2).boxes());
        }
        return children;
    }

    /** Returns the slot in which the states curve most, among those that have not been cut far more than others. */
    private int axis(PartialTube part) {
        IntToDoubleFunction share = slot -> {
            Interval side = part.parameters()[slot];
            return side.width() > 1e-12 * side.magnitude() ? scales.size(slot, side) : 0;
        };
        double widest = Arrays.stream(varying).mapToDouble(share).max().orElse(0);
        return Arrays.stream(varying)
                .filter(slot -> share.applyAsDouble(slot) > widest / 12)
                .boxed()
                .max(Comparator.<Integer>comparingDouble(slot -> part.curvature()[slot])
                        .thenComparingDouble(share::applyAsDouble))
                .orElse(-1);
    }

    /** Where a tube closes up, its width is no measure; a share of its widest place stands in. */
    private double[] floors(Interval[][] tube) {
        double[] floors = new double[plan.states()];
        for (Interval[] box : tube) {
            for (int state = 0; state < floors.length; state++) {
                double floor = 1e-3 * box[state].width() + 1e-10 * box[state].magnitude();
                floors[state] = Double.isFinite(floor) ? Math.max(floors[state], floor) : floors[state];
            }
        }
        return floors;
    }

    private static boolean isSlack(PartialTube part, Interval[][] tube, double[] floors) {
        for (int output = 0; output < tube.length; output++) {
            for (int state = 0; state < floors.length; state++) {
                Interval all = tube[output][state];
                Interval own = part.boxes()[output][state];
                double margin = Math.min(own.lower() - all.lower(), all.upper() - own.upper());
                double slack = part.slack()[output][state];
                if (slack > TOO_SLACK * Math.max(floors[state], all.width()) && slack > margin) {
                    return true;
                }
            }
        }
        return false;
    }

    static Interval[][] hull(List<PartialTube> parts) {
        Interval[][] hull =
                Arrays.stream(parts.get(0).boxes()).map(Interval[]::clone).toArray(Interval[][]::new);
        for (PartialTube part : parts) {
            for (int output = 0; output < hull.length; output++) {
                for (int state = 0; state < hull[output].length; state++) {
                    hull[output][state] = hull[output][state].hull(part.boxes()[output][state]);
                }
            }
        }
        return hull;
    }

    private static double[] widths(Interval[][] tube) {
        return Arrays.stream(tube)
                .flatMap(Arrays::stream)
                .mapToDouble(Interval::width)
                .toArray();
    }
}
