package umwelt.world.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.model.Links;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.Scenario;
import umwelt.testing.Folder;
import umwelt.world.shared.SharedWorld;

class NetworkTest {
  @TempDir Path root;

  /** Each seat's neighbours, with a semicolon after each seat. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ring                                          | 5 | 2 5;1 3;2 4;3 5;1 4
      cycle                                         | 2 | 2;1
      { type = ring, directed = true }              | 4 | 4;1;2;3
      { type = ring, degree = 4 }                   | 6 | 2 3 5 6;1 3 4 6;1 2 4 5;2 3 5 6;1 3 4 6;1 2 4 5
      { type = ring, degree = 4 }                   | 5 | 2 3 4 5;1 3 4 5;1 2 4 5;1 2 3 5;1 2 3 4
      star                                          | 4 | 2 3 4;1;1;1
      { type = star, directed = true }              | 3 | ;1;1
      wheel                                         | 5 | 2 3 4 5;1 3 5;1 2 4;1 3 5;1 2 4
      wheel                                         | 3 | 2 3;1 3;1 2
      none                                          | 3 | ;;
      complete                                      | 3 | 2 3;1 3;1 2
      { type = lattice, columns = 3 }               | 6 | 2 4;1 3 5;2 6;1 5;2 4 6;3 5
      { type = lattice, columns = 3 }               | 5 | 2 4;1 3 5;2;1 5;2 4
      { type = lattice, columns = 3, wrap = true }  | 6 | 2 3 4;1 3 5;1 2 6;1 5 6;2 4 6;3 4 5
      { type = lattice, diagonal = true }           | 4 | 2 3 4;1 3 4;1 2 4;1 2 3
      { type = lattice, columns = 9 }               | 3 | 2;1 3;2
      { links = [1-2, "3 -> 1", [2, 1]] }           | 4 | 2 3;1;1;
      """)
  void aNetworkHasItsShape(String network, int seats, String neighbours) {
    assertThat(neighbours(network, seats)).isEqualTo(neighbours);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0 1 {}\n1 2 {'weight': 1, 'colour': 'red'}\n",
        "# written by a script\n1 2\n2\t3  # a comment\n\n",
        "(0, 0) (0, 1) {}\n(0, 1) (0, 2) {}",
        "Source,Target,Type,Id,Label,Weight\n10,20,Undirected,0,,1.0\n20,35,Undirected,1,\"a, b\",1.0",
        "\uFEFFsep=;\r\nFrom;To;Weight\r\nAnn Lee;Bo;1,0\r\nBo;\"Cy; Jr\";1\r\n;;\r\n",
        "Who knows whom\n\nSource,Target\na,b\nb,c",
        ",source,target\n0,1.0,2.0\n1,2.0,3.0",
        "ann\tbob\nbob\tcy\nbob\tann",
        "\"Ann Lee\" bob\nbob cy 1"
      })
  void anEdgeListIsReadAsItWasSaved(String text) {
    new Folder(root).with("e.csv", text);
    assertThat(neighbours("\"e.csv\"", 3)).isEqualTo("2;1 3;2");
  }

  @Test
  void anUnknownHeaderAndTwoSpellingsOfANameGetNotes() {
    Experiment experiment =
        new Folder(root)
            .with("e.csv", "one,other\nann,bob\nbob,cy\nAnn,cy")
            .with("a.world", "number n")
            .load(
                "steps = 1, world { type = rules, file = a.world, network = e.csv }, populations.a { size = 6, type = random }");
    assertThat(String.join("\n", experiment.notes()))
        .contains("If they are a header", "\"ann\" and \"Ann\" are read as two nodes");
  }

  @Test
  void theTypeColumnOrTheKeyMakesALinkDirected() {
    new Folder(root).with("e.csv", "Source,Target,Type\na,b,Directed\nb,c,Undirected");
    assertThat(neighbours("\"e.csv\"", 3)).isEqualTo(";1 3;2");
    assertThat(neighbours("{ file = e.csv, directed = false }", 3)).isEqualTo("2;1 3;2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      0 1 0 1\\n1 0 1 0          | e.csv:1: a line has two nodes
      a b\\nAnn Lee Bo           | e.csv:2: a line has two nodes
      <?xml version=1?>          | another format
      Id,Label\\n1,ann           | a table of nodes
      Source,Target              | there is no link
      a b\\nc d\\ne f            | it has 6 nodes, but a world has only 3 agents
      """)
  void whatIsNoEdgeListIsRefused(String text, String message) {
    new Folder(root).with("e.csv", text.replace("\\n", "\n"));
    assertThatThrownBy(() -> neighbours("\"e.csv\"", 3)).hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      { type = erdos-renyi, probability = 0.02 }           | 500  | 10
      { type = Erdős–Rényi, degree = 6, directed = true }  | 3000 | 6
      { type = watts-strogatz, degree = 6 }                | 300  | 6
      { type = barabasi-albert, attach = 3 }               | 600  | 6
      """)
  void aRandomNetworkFollowsTheSeedAndHasItsMeanDegree(String network, int seats, double degree) {
    String drawn = neighbours(network, seats);
    assertThat(neighbours(network, seats))
        .isEqualTo(drawn)
        .isNotEqualTo(neighbours(network, seats, "seed=2"));
    assertThat((double) drawn.strip().split("[ ;]+", -1).length / seats)
        .isCloseTo(degree, within(0.06 * degree));
  }

  @Test
  void aNetworkThatWouldBeHugeIsRefusedBeforeItIsBuilt() {
    assertThatThrownBy(() -> neighbours("{ type = erdos-renyi, probability = 0.5 }", 100_000))
        .hasMessageContaining("the limit is 10,000,000");
  }

  private String neighbours(String network, int seats, String... overrides) {
    Scenario scenario =
        new Folder(root)
            .with("a.world", "number n\nmeasure n: count(neighbours)")
            .load(
                "steps = 1, populations.a { size = %d, type = random }, world { type = rules, file = a.world, agents = %d, network = %s }"
                    .formatted(seats, seats, network),
                overrides)
            .condition(0);
    Links links =
        scenario
            .instance((SharedWorld) scenario.schedule().first(), scenario.streams(0), 0)
            .links();
    return IntStream.range(0, seats)
        .mapToObj(
            seat ->
                (links.isComplete()
                        ? IntStream.range(0, seats).filter(other -> other != seat)
                        : IntStream.range(links.start(seat), links.start(seat + 1))
                            .map(links::other))
                    .mapToObj(other -> Integer.toString(other + 1))
                    .collect(Collectors.joining(" ")))
        .collect(Collectors.joining(";"));
  }
}
