package umwelt.fitting;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.cli.Invocation;
import umwelt.testing.Folder;

/** Fits of the shipped rivals and groups, in a test's folder. */
record Study(Path root) {
  static final Path GROUPS = Path.of("scenarios/fitting/groups.conf");
  static final Path DATA = Path.of("scenarios/fitting/rivals.csv");

  /** The rows of the first participants, as participant, patient, episode, action and reward. */
  static List<String[]> rows(int participants) {
    return Bandit.read(DATA)
        .lines()
        .skip(1)
        .limit(120L * participants)
        .map(line -> line.split(",", -1))
        .toList();
  }

  /** A Rescorla-Wagner learner that starts at the first row, and is scored from another. */
  static double likelihood(List<String[]> rows, double rate, double beta, int from) {
    double[] q = new double[2];
    double sum = 0;
    for (int t = 0; t < rows.size(); t++) {
      int a = rows.get(t)[3].equals("left") ? 0 : 1;
      sum -= t < from ? 0 : Math.log(1 + Math.exp(beta * (q[1 - a] - q[a])));
      q[a] += rate * ((rows.get(t)[4].equals("reward") ? 1 : -1) - q[a]);
    }
    return sum;
  }

  Path file(String name, String header, Stream<String> lines) {
    new Folder(root).with(name, header + "\n" + lines.collect(Collectors.joining("\n")));
    return root.resolve(name);
  }

  /** Fits groups.conf with these keys in place of its own data section. */
  Invocation fit(String out, Path data, String keys, Object... more) {
    List<Object> words =
        new ArrayList<>(List.of("fit", scenario(keys), "--data", data, "--out", root.resolve(out)));
    words.addAll(List.of(more));
    return Invocation.of(words.toArray());
  }

  Path scenario(String keys) {
    Folder folder = new Folder(root);
    for (String name : List.of("groups.conf", "reversal.model", "rescorla-wagner.script")) {
      folder.with(name, Bandit.read(GROUPS.resolveSibling(name)));
    }
    return folder
        .with("s.conf", "include \"groups.conf\"\ndata = null\ndata { " + keys + " }")
        .root()
        .resolve("s.conf");
  }

  /** The rows of a result in which these cells stand. */
  List<Map<String, String>> table(String file, String... cells) {
    List<String[]> lines =
        Bandit.read(root.resolve(file)).lines().map(line -> line.split(",", -1)).toList();
    return lines.stream()
        .skip(1)
        .filter(row -> List.of(row).containsAll(List.of(cells)))
        .map(
            row ->
                IntStream.range(0, lines.get(0).length)
                    .boxed()
                    .collect(Collectors.toMap(i -> lines.get(0)[i], i -> row[i])))
        .toList();
  }

  double number(String file, String column, String... cells) {
    assertThat(table(file, cells)).hasSize(1);
    return Double.parseDouble(table(file, cells).get(0).get(column));
  }
}
