package umwelt.formats.raster;

import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.source.Source;

/** A file with one variable's value for each cell, whose first row is the northmost. */
public sealed interface CellMatrix permits EsriGrid, PlainMatrix {
  /**
   * Works out its layout. Its values are read later, since they may be a variable's labels.
   *
   * @param grid the size that it must have, if that is known
   */
  static CellMatrix read(Source source, String text, @Nullable GridSize grid) {
    return source.read(
        text,
        () ->
            EsriGrid.is(text)
                ? new EsriGrid(source, text, grid)
                : new PlainMatrix(source, text, grid));
  }

  GridSize size();

  /** What was understood of its layout. */
  String summary();

  CellValues values(Declared variable);
}
