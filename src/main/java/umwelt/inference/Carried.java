package umwelt.inference;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import umwelt.model.Sparse;

/** The belief that one episode leaves to the next. It never changes. */
public final class Carried {
  /** Before a first episode, and in a model without kept factors. */
  public static final Carried NOTHING = new Carried(List.of());

  /** One for each group of the {@link UpperLevel}, which says what they hold. */
  final List<Sparse> beliefs;

  Carried(List<Sparse> beliefs) {
    this.beliefs = beliefs;
  }

  public boolean isNothing() {
    return beliefs.isEmpty();
  }

  public void save(DataOutput out) throws IOException {
    out.writeInt(beliefs.size());
    for (Sparse belief : beliefs) {
      out.writeInt(belief.size());
      for (int k = 0; k < belief.size(); k++) {
        out.writeInt(belief.index(k));
        out.writeDouble(belief.value(k));
      }
    }
  }

  public static Carried load(DataInput in) throws IOException {
    List<Sparse> beliefs = new ArrayList<>();
    for (int groups = in.readInt(); groups > 0; groups--) {
      Sparse belief = new Sparse();
      for (int entries = in.readInt(); entries > 0; entries--) {
        belief.append(in.readInt(), in.readDouble());
      }
      beliefs.add(belief);
    }
    return new Carried(beliefs);
  }
}
