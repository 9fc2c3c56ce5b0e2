package umwelt.engine.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;
import umwelt.results.rows.RowRun;
import umwelt.results.rows.Trace;
import umwelt.results.rows.WorldRows;
import umwelt.results.rows.WorldSnapshot;

/**
 * A block's answer to an {@link Order}. Its agents stand in the order of {@link BlockAgents}.
 *
 * @param values by episode, agent and measure
 * @param worlds by episode and agent
 * @param visited for each place stood on: the population times the number of places, plus the place
 * @param visits how often
 * @param runs the rows that go in sorted runs, as far as they have not been sent ahead
 * @param snapshot null unless the order asked for it
 */
public record BlockRows(
    double[] values,
    int[] worlds,
    List<Trace> traces,
    int[] visited,
    double[] visits,
    long unconverged,
    WorldRows worldRows,
    List<RowRun> runs,
    @Nullable WorldSnapshot snapshot) {}
