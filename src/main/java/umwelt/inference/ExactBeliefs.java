package umwelt.inference;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.inference.blocks.Blocks;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;
import umwelt.model.Sparse;
import umwelt.model.Tables;

/**
 * Exact beliefs. No table links two blocks, so each is worked out by itself, and they cost their
 * sum.
 */
final class ExactBeliefs extends BeliefSpace {
  private final JointBlock[] parts;
  private final Sparse before = new Sparse();
  private final Sparse after = new Sparse();
  private final Transition ofBlock = new Transition();
  private final Sparse smoothed = new Sparse();

  ExactBeliefs(Blocks blocks) {
    super(blocks);
    double largest =
        IntStream.range(0, blocks.count())
            .mapToDouble(b -> blocks.scope(b).states())
            .max()
            .orElseThrow();
    if (largest > MOST_STATES || blocks.offset(blocks.count()) == Integer.MAX_VALUE) {
      throw new BadInputException(
          "exact inference would range over "
              + Numbers.count(largest)
              + " joint states of factors that are linked, and the limit is "
              + Numbers.count(MOST_STATES)
              + ". Use inference.type = mean-field with planning.information-gain = per-modality");
    }
    parts = new JointBlock[blocks.count()];
    Arrays.setAll(parts, b -> new JointBlock(this, b));
  }

  @Override
  public boolean isFactored() {
    return false;
  }

  @Override
  void start(Tables tables, List<Sparse> kept, Sparse out) {
    out.clear();
    for (int b = 0, group = 0; b < parts.length; b++) {
      parts[b].start(
          tables, kept.isEmpty() || !parts[b].keepsAny() ? null : kept.get(group++), after);
      out.appendAll(after, blocks.offset(b));
    }
  }

  @Override
  public void predict(Tables tables, Sparse belief, int action, Sparse out) {
    if (parts.length == 1) {
      parts[0].predict(tables, belief, action, out);
      return;
    }
    out.clear();
    for (int b = 0; b < parts.length; b++) {
      parts[b].predict(tables, blocks.slice(belief, b, before), action, after);
      out.appendAll(after, blocks.offset(b));
    }
  }

  @Override
  public double condition(Tables tables, Sparse prior, int[] observation, Sparse out) {
    if (parts.length == 1) {
      return parts[0].condition(tables, prior, observation, out);
    }
    double lnEvidence = 0;
    out.clear();
    for (int b = 0; b < parts.length && lnEvidence > Double.NEGATIVE_INFINITY; b++) {
      lnEvidence += parts[b].condition(tables, blocks.slice(prior, b, before), observation, after);
      out.appendAll(after, blocks.offset(b));
    }
    return lnEvidence;
  }

  @Override
  public boolean converged() {
    return true;
  }

  @Override
  void retrodict(Tables tables, Transition step, Sparse out) {
    out.clear();
    for (int b = 0; b < parts.length; b++) {
      parts[b].retrodict(tables, ofBlock(step, b), after);
      out.appendAll(after, blocks.offset(b));
    }
  }

  @Override
  void twoStepJoint(Tables tables, Transition step, int factor, ColumnSink sink) {
    parts[blocks.of(factor)].twoStepJoint(tables, ofBlock(step, blocks.of(factor)), factor, sink);
  }

  private Transition ofBlock(Transition step, int block) {
    if (parts.length == 1) {
      return step;
    }
    ofBlock.begin(
        blocks.slice(step.filtered, block, before),
        blocks.slice(step.smoothed, block, smoothed),
        step.action,
        step.released);
    blocks.slice(step.ratio, block, ofBlock.ratio);
    return ofBlock;
  }
}
