package umwelt.figure;

import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import umwelt.caption.Captions;
import umwelt.model.Numbers;
import umwelt.playback.Feature;
import umwelt.playback.Shades;

/** The colours of one layer, which are the same at all steps. The page has the same. */
final class Colouring {
  private static final List<String> OF_AGENTS =
      List.of(
          "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#888888");

  /** Pale, so that agents stand out on them. */
  private static final List<String> OF_CELLS =
      List.of(
          "#ffffff", "#b9ddb0", "#f3dc9b", "#b7d7ee", "#f0b9a8", "#d9c6e8", "#a5d8cf", "#dddddd");

  private static final List<String> OF_MAP =
      List.of(
          "#ffffff", "#8f8a83", "#dddddd", "#b9ddb0", "#f0b9a8", "#f3dc9b", "#6cc08b", "#eaf5e6");
  private static final int[] RAMP_OF_AGENTS = {0x0d0887, 0x7e03a8, 0xcc4778, 0xf1844b, 0xf9b418};
  private static final int[] RAMP_OF_CELLS = {0xffffff, 0xdff0d6, 0xb0dca8, 0x7cc488};
  private static final int SHADES = 48;

  final WorldFigure.ColourKey key;
  private final int first;
  private final int count;
  private final double low;
  private final double high;

  /** Adds its colours to the palette. */
  Colouring(
      Feature layer, boolean ofCells, boolean isMap, List<Shades> values, List<String> palette) {
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    BitSet used = new BitSet();
    for (Shades shades : values) {
      IntStream.range(0, shades.levels().length)
          .mapToDouble(shades::at)
          .filter(Double::isFinite)
          .forEach(
              value -> {
                range.accept(value);
                used.set(layer.labels().isEmpty() ? 0 : (int) value);
              });
    }
    boolean belief = layer.name().startsWith("belief that ");
    boolean scale =
        layer.labels().isEmpty() || (layer.labels().size() > OF_AGENTS.size() && !isMap);
    low = belief || range.getCount() == 0 ? 0 : range.getMin();
    high = belief || range.getCount() == 0 ? 1 : range.getMax();
    first = palette.size();
    count = scale ? SHADES : layer.labels().size();
    List<String> apart =
        isMap
            ? OF_MAP
            : !layer.colours().isEmpty() ? layer.colours() : ofCells ? OF_CELLS : OF_AGENTS;
    for (int i = 0; i < count; i++) {
      palette.add(
          scale
              ? LineStyle.shade(ofCells ? RAMP_OF_CELLS : RAMP_OF_AGENTS, i / (SHADES - 1.0))
              : apart.get(i < apart.size() ? i : 2 + i % (apart.size() - 2)));
    }
    DoubleFunction<String> label =
        value ->
            layer.labels().isEmpty()
                ? Numbers.brief(value, 3)
                : Captions.ofValue(layer.labels().get((int) value));
    key =
        new WorldFigure.ColourKey(
            Captions.ofMeasure(layer.name()),
            ofCells,
            scale,
            scale
                ? List.of(label.apply(low), label.apply(high))
                : used.stream().mapToObj(label::apply).toList(),
            (scale ? IntStream.range(0, count) : used.stream()).mapToObj(i -> first + i).toList());
  }

  /** −1 for no value. */
  short of(double value) {
    return (short)
        (Double.isNaN(value)
            ? -1
            : first
                + (!key.scale()
                    ? value
                    : high > low
                        ? Math.round((count - 1) * Math.min(1, (value - low) / (high - low)))
                        : count - 1));
  }
}
