package umwelt.agent;

import umwelt.formats.rules.tables.ModelContext;
import umwelt.model.Structure;

/** The agent that another imagines in a seat across from it: a new one, about to choose. */
public final class ImaginedAgent implements ModelContext.OtherAgent {
  private final AgentDesign design;

  public ImaginedAgent(AgentDesign design) {
    this.design = design;
  }

  @Override
  public Structure structure() {
    return design.model.structure();
  }

  @Override
  public double[] policy(int[] known) {
    ActiveInference agent = new ActiveInference(design);
    agent.assume(known);
    return agent.actionProbabilities();
  }
}
