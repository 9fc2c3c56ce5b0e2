package umwelt.inference.blocks;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.model.Scope;
import umwelt.model.Structure;

/**
 * The variables that number the entries of a table or the rows of some beliefs, with the last
 * changing fastest.
 */
public record Axes(List<Dimension> list) {
  public static final Axes NONE = new Axes(List.of());

  /** What a variable stands for. */
  public enum AxisKind {
    STATE,
    NEW_STATE,
    CONTROL,
    OUTCOME
  }

  /** {@code number} is that of its factor or its modality. */
  public record Dimension(AxisKind kind, int number, int size) {
    public static Dimension of(AxisKind kind, Structure structure, int number) {
      return new Dimension(
          kind,
          number,
          switch (kind) {
            case STATE, NEW_STATE -> structure.factors().get(number).size();
            case CONTROL -> structure.controlCount(number);
            case OUTCOME -> structure.modalities().get(number).size();
          });
    }
  }

  public static Axes of(AxisKind kind, Scope scope) {
    return new Axes(
        IntStream.range(0, scope.length())
            .mapToObj(i -> new Dimension(kind, scope.factor(i), scope.sizeAt(i)))
            .toList());
  }

  /** Those of the columns of an A or a B. */
  public static Axes ofColumns(Structure structure, int slot) {
    Axes given =
        of(AxisKind.STATE, structure.given(slot))
            .and(of(AxisKind.NEW_STATE, structure.givenNewAt(slot)));
    return structure.kind(slot) == 'B'
        ? given.and(Dimension.of(AxisKind.CONTROL, structure, structure.owner(slot)))
        : given;
  }

  public Axes and(Dimension last) {
    return and(new Axes(List.of(last)));
  }

  public Axes and(Axes later) {
    return new Axes(Stream.concat(list.stream(), later.list.stream()).toList());
  }

  public Axes where(Predicate<Dimension> wanted) {
    return new Axes(list.stream().filter(wanted).toList());
  }

  public Axes without(Axes others) {
    return where(axis -> !others.has(axis));
  }

  public boolean has(Dimension axis) {
    return list.contains(axis);
  }

  /** How many joint values there are, which may be far too many to number. */
  public double size() {
    return list.stream().mapToDouble(Dimension::size).reduce(1, (a, b) -> a * b);
  }

  /** 0 for an axis that it does not have. */
  int stride(Dimension axis) {
    return has(axis) ? (int) new Axes(list.subList(list.indexOf(axis) + 1, list.size())).size() : 0;
  }

  /** What each joint value of some axes adds to a number of these. */
  int[] offsets(Axes some) {
    int[] offsets = {0};
    for (Dimension axis : some.list) {
      int[] earlier = offsets;
      int stride = stride(axis);
      offsets = new int[earlier.length * axis.size];
      Arrays.setAll(offsets, i -> earlier[i / axis.size] + i % axis.size * stride);
    }
    return offsets;
  }
}
