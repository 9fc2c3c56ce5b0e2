package umwelt.simulation;

import java.util.List;
import umwelt.agent.Closing;
import umwelt.agent.Experience;
import umwelt.telemetry.Trace;

/** How one agent's episode went. The trace is empty unless the agent was traced. */
public record AgentOutcome(
    Experience experience,
    double modelError,
    double discountedReward,
    List<Trace.Step> trace,
    Closing closing) {}
