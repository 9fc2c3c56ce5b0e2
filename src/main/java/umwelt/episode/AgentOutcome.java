package umwelt.episode;

import java.util.List;
import umwelt.agent.EpisodeEnd;
import umwelt.agent.Experience;
import umwelt.results.rows.Trace;

/** How one agent's episode went. The trace is empty unless the agent was traced. */
public record AgentOutcome(
    Experience experience,
    double modelError,
    double discountedReward,
    List<Trace.Step> trace,
    EpisodeEnd closing) {}
