package umwelt.world.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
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
import umwelt.scenario.files.Attachments;
import umwelt.scenario.files.Section;
import umwelt.scenario.text.Hocon;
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
      { type = ring, degree = 4, directed = true }  | 4 | 3 4;1 4;1 2;2 3
      { type = ring, degree = 8, directed = true }  | 3 | 2 3;1 3;1 2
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

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      year,a,b,n/1,x,y,2/2,y,z,3  | columns { from = a, to = B, weight = n }    | 2.0 2.0 3.0 3.0
      9 0.5 1 2 x/9 2 2 3 y       | columns { from = 3, to = 4, weight = 2 }    | 0.5 0.5 2.0 2.0
      1 2 5/2 3 7                 | columns.weight = none                       | 1.0 1.0 1.0 1.0
      a b {'n': 2}/b c {'n': 3}   | columns.weight = n, directed = true         | 2.0 3.0
      from,to/1,2,5/2,3,7         | columns { from = 1, to = 2, weight = 3 }    | 5.0 5.0 7.0 7.0
      0,1/1,2/2,3                 | header = true                               | 1.0 1.0 1.0 1.0
      from,to/to,x                | header = false                              | 1.0 1.0 1.0 1.0
      0 1 5/2 0 3/1 2 0           | columns = matrix                            | 2.0 1.0 1.0 2.0 5.0 3.0
      1 2 3                       | columns = adjacency-list                    | 1.0 1.0 1.0 1.0
      a b 2/b a 3/b c             | repeated = sum                              | 5.0 5.0 1.0 1.0
      a b/a b/b a/b c             | repeated = sum, directed = true             | 1.0 2.0 1.0
      """)
  void keysSettleALayout(String text, String keys, String weights) {
    new Folder(root).with("e.csv", text.replace('/', '\n'));
    Experiment experiment = load("{ file = e.csv, " + keys + " }", 3);
    Links links = links(experiment);
    assertThat(
            IntStream.range(0, links.start(3))
                .mapToObj(link -> Double.toString(links.weight(link)))
                .collect(Collectors.joining(" ")))
        .isEqualTo(weights);
    assertThat(experiment.notes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      { type = lattice, wrap = true }                | 50  | 50 seats in rows of 8 leave a last row of 2
      { type = lattice, wrap = true, columns = 10 }  | 50  |
      lattice                                        | 50  |
      { type = watts-strogatz, degree = 6 }          | 12  | a probability of about 0.042, not 0.1
      watts-strogatz                                 | 100 |
      [[1, 2, 4], [2, 1, 1]]                         | 2   | with the weights 4 and 1
      { file = e.csv, sheet = a }                    | 2   | e.csv is not a workbook
      """)
  void whatBendsANetworkGetsAWarning(String network, int seats, String warning) {
    new Folder(root).with("e.csv", "1,2");
    assertThat(load(network, seats).notes())
        .hasSize(warning == null ? 0 : 1)
        .allSatisfy(note -> assertThat(note).contains("world.network", warning));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      none                                  | false
      { type = none, directed = true }      | true
      { type = complete, directed = true }  | true
      { type = ring, directed = true }      | true
      { links = [1-2] }                     | false
      { links = [1-2], directed = true }    | true
      e.csv                                 | true
      { file = e.csv, directed = false }    | false
      """)
  void aNetworkKnowsWhetherItIsDirected(String keys, boolean directed) {
    byte[] file =
        "Source,Target,Type\na,b,Undirected\nb,c,Directed".getBytes(StandardCharsets.UTF_8);
    Section world =
        new Section(
            Hocon.read("s", "network = " + keys), "", new Attachments(name -> file, note -> {}));
    Network network = Network.read(world, "network");
    assertThat(network.isDirected()).isEqualTo(directed);
    assertThat(network.idleKeys()).isEmpty();
  }

  @Test
  void aNetworkThatWouldBeHugeIsRefusedBeforeItIsBuilt() {
    assertThatThrownBy(() -> neighbours("{ type = erdos-renyi, probability = 0.5 }", 100_000))
        .hasMessageContaining("the limit is 10,000,000");
  }

  private Experiment load(String network, int seats, String... overrides) {
    return new Folder(root)
        .with("a.world", "number n\nmeasure n: count(neighbours)")
        .load(
            "steps = 1, populations.a { size = %d, type = random }, world { type = rules, file = a.world, agents = %d, network = %s }"
                .formatted(seats, seats, network),
            overrides);
  }

  private static Links links(Experiment experiment) {
    Scenario scenario = experiment.condition(0);
    return scenario
        .instance((SharedWorld) scenario.schedule().first(), scenario.streams(0), 0)
        .links();
  }

  private String neighbours(String network, int seats, String... overrides) {
    Links links = links(load(network, seats, overrides));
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
