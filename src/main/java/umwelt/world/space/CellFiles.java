package umwelt.world.space;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import umwelt.formats.raster.CellMatrix;
import umwelt.formats.raster.CellTable;
import umwelt.formats.raster.CellValues;
import umwelt.formats.raster.GridSize;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.HeapBudget;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.world.Settings;

/** {@code world.space.cells}: one table by x and y, or a matrix for each variable. */
final class CellFiles {
  static final String KEY = "cells";

  private static final String FILE = "file";
  private static final String SHEET = "sheet";

  /** A file whose layout is known, with the key that names it. */
  private record CellFile(
      Settings holder,
      String key,
      String layout,
      Function<List<Declared>, List<CellValues>> reader) {}

  private final Settings space;
  private final List<CellFile> files = new ArrayList<>();
  private @Nullable GridSize size;
  private List<String> readings;

  /** Without a size, the first matrix gives it. */
  CellFiles(Settings space, @Nullable GridSize given) {
    this.space = space;
    size = given;
    if (space.isList(KEY)) {
      throw space.fault(KEY, "must be a table's file, or { VARIABLE = FILE } for each matrix");
    } else if (space.has(KEY) && namesOneFile()) {
      addTable();
    } else if (space.has(KEY)) {
      space.inside(KEY).keys().forEach(name -> addMatrix(space.inside(KEY), name));
    }
    readings = files.stream().map(CellFile::layout).toList();
  }

  /** Null if none was given, and there is no matrix. */
  @Nullable GridSize size() {
    return size;
  }

  /** Once the starts are read, each also says which variables it sets. */
  List<String> readings() {
    return readings;
  }

  Map<String, double[]> starts(List<Declared> variables) {
    Map<String, double[]> starts = new LinkedHashMap<>();
    List<String> lines = new ArrayList<>();
    for (CellFile file : files) {
      List<CellValues> read = KeyFaults.at(file.holder, file.key, () -> read(file, variables));
      for (CellValues values : read) {
        if (starts.put(values.name(), values.values()) != null) {
          throw file.holder.fault(file.key, values.name() + " is given twice. Keep one");
        }
      }
      lines.add(
          read.stream()
              .map(CellValues::summary)
              .collect(Collectors.joining(", ", file.layout + ". It sets ", "")));
    }
    readings = List.copyOf(lines);
    return starts;
  }

  private List<CellValues> read(CellFile file, List<Declared> variables) {
    if (variables.isEmpty()) {
      throw new BadInputException(
          "the cells have no variables. Declare one in the world's rules, as in \"cell number"
              + " sugar\"");
    }
    int cells = size == null ? 0 : size.cells();
    HeapBudget.requireRoomForWorld(
        (double) Double.BYTES * cells * variables.size(),
        "the variables of " + Numbers.count(cells, "cell"));
    return file.reader.apply(variables);
  }

  private boolean namesOneFile() {
    if (!space.isSection(KEY)) {
      return true;
    }
    Settings cells = space.inside(KEY);
    return List.of(FILE, SHEET).stream().anyMatch(key -> cells.has(key) && !cells.isSection(key));
  }

  private void addTable() {
    GridSize grid = size;
    if (grid == null) {
      throw space.fault(
          "size",
          "is missing, and a table by x and y does not give it. If the file is a matrix, write"
              + " cells { VARIABLE = FILE }");
    }
    add(
        space,
        KEY,
        (source, text) -> {
          CellTable table = CellTable.read(source, text, grid);
          return new CellFile(
              space, KEY, source.fileName() + " is read as " + table.summary(), table::values);
        });
  }

  private void addMatrix(Settings cells, String name) {
    if (cells.isList(name) || (!cells.isSection(name) && Numerals.isNumber(cells.text(name)))) {
      throw cells.fault(
          name, "must be the name of a matrix's file. Other starts go in the world's rules");
    }
    add(
        cells,
        name,
        (source, text) -> {
          CellMatrix matrix = CellMatrix.read(source, text, size);
          size = matrix.size();
          return new CellFile(
              cells,
              name,
              source.fileName() + " is read as " + matrix.summary(),
              variables -> List.of(matrix.values(named(name, variables))));
        });
  }

  /** The key's value is a file's name, or a section with the file and its sheet. */
  private void add(Settings holder, String key, BiFunction<Source, String, CellFile> parser) {
    if (holder.isSection(key)) {
      holder.inside(key).allowOnly(List.of(FILE, SHEET));
      files.add(holder.inside(key).parseTable(FILE, SHEET, parser));
    } else {
      files.add(holder.parseTable(key, key + "." + SHEET, parser));
    }
  }

  private static Declared named(String name, List<Declared> variables) {
    List<String> names = variables.stream().map(Declared::name).toList();
    return variables.get(Names.require(name, names, "a variable of the cells"));
  }
}
