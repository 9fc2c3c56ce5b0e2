package umwelt.formats.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;

/**
 * In these files ¶ ends a line, and ⇥ is a tab. A result is the number of seats and then the links:
 * 1-2 goes both ways, 1>2 one way, and a weight follows a colon.
 */
class NetworkFileTest {
  private final List<String> notes = new ArrayList<>();

  @ParameterizedTest
  @CsvSource(
      delimiter = '§',
      quoteCharacter = '`',
      textBlock =
          """
          1 2 0,5¶2 3 −1,5                                        § 3 1-2:0.5 2-3:-1.5
          4¶1,2¶2,3                                               § 4 1-2 2-3
          Friendships¶1 2¶2 3                                     § 3 1-2 2-3
          Links from 2020 to 2024¶1 2¶2 3                         § 3 1-2 2-3
          Class network¶source target weight¶1 2 0.5              § 2 1-2:0.5
          3.000e+00 1.000e+00¶1.000e+00 2.000e+00¶2.0 0.0         § 4 1-3 2-3 2-4
          1e+05 2¶3 100000                                        § 3 1-3 2-3
          1 -> 2¶3 -- 4 2                                         § 4 1>2 3-4:2
          ,i,j,weight¶0,1,3,0.5¶1,3,2,2                           § 3 1-3:0.5 2-3:2
          ,0,1¶0,1,3¶1,3,2                                        § 3 1-3 2-3
          ,source,target,weight,year¶0,1,2,1,9¶1,2,3,1,9¶2,3,4,1,9¶3,4,1,2,9 § 4 1-2 1-4:2 2-3 3-4
          0,1¶ann,bo¶bo,cy                                        § 3 1-2 2-3
          0,ann,bo,2¶1,bo,cy,3                                    § 3 1-2:2 2-3:3
          "from" "to"¶"1" 3 2¶"2" 1 3                             § 3 1-3 2-3
          "","V1","V2","V3"¶"1",1,3,0.5¶"2",3,2,1                 § 3 1-3:0.5 2-3
          from,to,value¶1,2,0.5                                   § 2 1-2:0.5
          weights;Person B;Person A¶0,5;bo;ann                    § 2 1-2:0.5
          Start,End,Source,Target¶,,1,2                           § 2 1-2
          `# weight source target¶0.5 1 2`                        § 2 1-2:0.5
          source target¶1 2 {'weight': np.float64(2.5)}           § 2 1-2:2.5
          (0, 0),(0, 1),{'a': 'x, y', 'weight': 2}                § 2 1-2:2
          Source,Target,Type,Label,Weight¶1,2,Directed,a {b},5    § 2 1>2:5
          Source,Target¶ann,#1¶#1,bo                              § 3 1-2 2-3
          `#rust bo {}¶ann #rust {}`                              § 3 1-2 1-3
          from,to¶DE,NA¶NA,ZA                                     § 3 1-2 2-3
          node1 node2¶node2 node3                                 § 3 1-2 2-3
          g,h¶h,i¶i,j                                             § 4 1-2 2-3 3-4
          a,start¶start,end                                       § 3 1-2 2-3
          1 2 3¶2 3 1¶3 1 2                                       § 3 1-2:3 1-3:2 2-3
          101 1 5¶101 2 3¶102 1 4¶103 2 1                         § 5 1-3:5 1-4:4 2-3:3 2-5
          `# Directed graph: a¶# Nodes: 3 Edges: 2¶# FromNodeId⇥ToNodeId¶30⇥7¶7⇥55` § 3 1>3 2>1
          `# Undirected graph: a¶1 2`                             § 2 1-2
          % asym posweighted¶% 2 3 3¶1 2 3 1000¶2 3 1 1001        § 3 1>2:3 2>3
          % bip unweighted¶% 4 3 2¶1 1¶2 1¶2 2¶3 2                § 5 1-4 2-4 2-5 3-5
          %%MatrixMarket matrix coordinate real symmetric¶4 4 1¶2 1 0.5 § 4 1-2:0.5
          6,2,4,1289241911.72¶6,5,2,1289241941.53                 § 3 1-3:4 2-3:2
          31220⇥15⇥17⇥3B⇥3B¶31240⇥17⇥16⇥3B⇥1A                     § 3 1-3 2-3
          1353303380 7 9¶1353303380 7 8¶1353303400 7 9            § 3 1-2 1-3
          20 1 2¶40 1 2¶60 2 3¶80 1 2¶100 1 2¶120 2 3¶140 1 2¶160 2 3 § 3 1-2 2-3
          t,i,j¶20,1,2¶40,2,3                                     § 3 1-2 2-3
          `#script.py¶# GMT Mon¶# ¶0 1 2¶1 2¶2¶3`                 § 4 1-2 1-3 2-3
          0 1 1¶1 0 0¶1 0 0                                       § 3 1-2 1-3
          0 1 2 0¶1 0 0 0¶2 0 0 0¶0 0 0 0                         § 4 1-2 1-3:2
          0,0.5,0¶0,0,1¶2,0,0                                     § 3 1>2:0.5 2>3 3>1:2
          ,1,2,3¶1,0,1,1¶2,1,0,0¶3,1,0,0                          § 3 1-2 1-3
          "1" "2" "3"¶"1" 0 1 1¶"2" 1 0 0¶"3" 1 0 0               § 3 1-2 1-3
          ,ann,bo,cy¶cy,0,1,-¶ann,-,1,0¶bo,1,-,1                  § 3 1-3 2-3
          ,ann,bo,cy¶ann,,,¶bo,1,,¶cy,0,2,                        § 3 1-2 2-3:2
          ,Ann.Lee,Bo¶Ann Lee,FALSE,TRUE¶Bo,TRUE,FALSE            § 2 1-2
          h,i,j,k¶0,1,0,0¶1,0,0,0¶0,0,0,1¶0,0,1,0                 § 4 1-2 3-4
          0,1,2,3¶0,1,0,0¶1,0,0,0¶0,0,0,1¶0,0,1,0                 § 4 1-2 3-4
          ,ANN,BO¶ann,0,1¶bo,1,0                                  § 2 1-2
          ,1,0.5,0¶1,,0,2¶0.5,0,,1¶0,2,1,                         § 4 1-2 1-3:0.5 2-4:2 3-4
          ann 0 1 1¶bo 1 0 0¶cy 1 0 0                             § 3 1-2 1-3
          Creator "a [b]"¶graph¶[¶node [ id 0 ] node [ id 1 ]¶edge [ source 1 target 0 value 2 ] ] § 2 1-2:2
          graph [ directed 1 node [ id 0 label "2" ] node [ id 1 label "1" graphics [ id 5 ] ] edge [ source 0 target 1 ] ] § 2 2>1
          """)
  void readsWhatTheFieldSaves(String text, String links) {
    assertThat(links(text)).isEqualTo(links);
    assertThat(notes).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '§',
      quoteCharacter = '`',
      textBlock =
          """
          1⇥2¶2 3¶3⇥4                               § 4 1-2 2-3 3-4     § e:2: this line is split at its spaces
          "from","to"¶1,2¶3,NA¶4,NA                 § 4 1-2             § e:3: NA is read as a missing node
          ann bo {}¶#rust bo {}                     § 2 1-2             § e:2: this line looks like a link
          1 2 {'weight': 4}¶1 2 {'weight': 1}       § 2 1-2             § network.repeated = sum
          0 1 0.9¶1 0 0.1                           § 2 1-2:0.1         § network.directed = true
          from,to,calls¶1,2,3                       § 2 1-2             § the numbers in the column calls
          a b {'calls': 2}                          § 2 1-2             § the numbers in the attribute calls
          from,to,weight¶1,2,¶2,3,2                 § 3 1-2 2-3:2       § e:2: the weight is empty
          from,to¶ann,bo,old friends                § 2 1-2             § e:2: this row has more cells
          20 11 12¶40 11 12¶40 13 14¶60 12 13       § 4 1-2 2-3 3-4     § column 1 is read as times
          0,5,6¶1,6,7¶2,7,6                         § 6 1-4:6 2-5:7 3-6:6 § looks like row numbers
          1 2 1082040961¶2 3 1082155839             § 3 1-2 2-3         § column 3 looks like times
          1 2¶2 3¶Total 2                           § 4 1-2 2-3 2-4     § but for "Total"
          Friends¶ann,bo                            § 3 2-3             § If it is a title
          from,to,type¶1,2,Directed¶2,3,Direct       § 3 1>2 2-3         § e:3: the Type is neither
          1 2 3¶2 3¶3                               § 3 1-2:3 2-3       § adjacency-list
          % sym unweighted¶% 9 3 3¶1 2              § 2 1-2             § announces 9 links, but has 1
          1⇥2⇥1,234                                 § 2 1-2:1.234       § may be 1.234 or 1234
          `#script.py¶# GMT Mon¶"¶a b`              § 2 1-2             § ditto mark
          0 1 1¶0 0 1¶0 0 0                         § 3 1>2 1>3 2>3     § one half of this matrix
          ,a,b¶a,1,1¶b,1,0                          § 2 1-2             § 1 link from a node to itself
          """)
  void warnsWhereAnotherReadingIsLikely(String text, String links, String warning) {
    assertThat(links(text)).isEqualTo(links);
    assertThat(notes).singleElement().asString().contains(warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '§',
      quoteCharacter = '`',
      textBlock =
          """
          hub Agent 1 {}¶hub Agent 2 {}             § e:1: § names with spaces
          from,to,weight¶1,2,0,5¶2,3,1,5            § e:2: § decimal comma
          from to¶1 2 5¶2 3 7                       § e:2: § row numbers
          from,to,weight¶1,2,NA                     § e:2: § the weight is missing
          year,exporter,importer¶2001,DE,FR         § e:1: § which of year, exporter, importer
          ,chess,golf¶ann,1,0¶bo,0,1¶cy,1,1         § e:1: § under the same names
          *Vertices 2¶1 "a"                         § e:1: § Pajek
          digraph G {¶a -> b¶}                      § e:1: § Graphviz
          graph [¶node [ id 0 ]¶edge [ source 0 target 1 ] ] § e:3: § no node has the id "1"
          graph [¶node [ id 0                       § e:2: § never closed
          <graphml>¶<graph>¶<edge source='a'/>      § e:3: § a source and a target
          <graphml>¶<graph>¶</graphml>              § e:3: § not well-formed
          """)
  void refusesWithTheLineAndTheCause(String text, String place, String cause) {
    assertThatThrownBy(() -> links(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(place)
        .hasMessageContaining(cause);
  }

  @Test
  void graphMlHasDefaultsNamesAndEdgesWithTheirOwnDirection() {
    String text =
        """
        <?xml version="1.0" encoding="UTF-16"?>
        <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
          <key id="n" for="node" attr.name="name"/>
          <key id="w" for="edge" attr.name="Weight"><default>2</default></key>
          <key id="k" for="edge" attr.name="kind"/>
          <graph edgedefault="directed">
            <edge source="n0" target="n1"><data key="k">kin</data></edge>
            <node id="n0"><data key="n">3</data></node>
            <node id="n1"><data key="n">1</data></node>
            <node id="n2"><data key="n">2</data></node>
            <edge source="n1" target="n2" directed="false"><data key="w">0.5</data></edge>
          </graph>
        </graphml>
        """;
    assertThat(links(text)).isEqualTo("3 1-2:0.5 3>1:2");
    assertThat(read(text).summary())
        .isEqualTo(
            "e is read as GraphML: 3 nodes, 2 links, 1 directed, weights from the attribute Weight."
                + " Not used: attribute kind");
    assertThat(notes).isEmpty();
  }

  @Test
  void gexfHasWeightsAndTypes() {
    String text =
        """
        <gexf version="1.3"><graph defaultedgetype="undirected">
          <nodes><node id="b" label="Bo"/><node id="a"/><node id="c"/><node id="d"/></nodes>
          <edges><edge source="a" target="b" weight="3"/><edge source="c" target="a" type="directed"/></edges>
        </graph></gexf>
        """;
    assertThat(links(text)).isEqualTo("4 1-2:3 3>2");
  }

  @Test
  void xmlReadsNoOtherFileAndExpandsNoEntity(@TempDir Path folder) throws IOException {
    Path dtd = Files.writeString(folder.resolve("a.dtd"), "<!ENTITY e 'b'>");
    String named = "<!DOCTYPE graphml SYSTEM '" + dtd.toUri() + "'>";
    String graph = "<graphml><graph><edge source='a' target='%s'/></graph></graphml>";
    assertThat(links(named + graph.formatted("b"))).isEqualTo("2 1-2");
    assertThatThrownBy(() -> links(named + graph.formatted("&e;")))
        .hasMessageContaining("not well-formed");
    assertThatThrownBy(() -> links("<!DOCTYPE graphml [<!ENTITY e 'b'>]>" + graph.formatted("&e;")))
        .hasMessageContaining("the declarations of a DOCTYPE are not read");
  }

  @Test
  void theSummaryNamesWhatWasNotUsed() {
    assertThat(read("Calls¶¶Id,Source,Target,Weight,Label¶0,a,b,2,x¶1,b,a,2,¶2,b,c,1,").summary())
        .isEqualTo(
            "e is read as an edge list with its nodes in columns Source and Target: 3 nodes, 2"
                + " links, undirected, weights from column Weight, 1 repeat merged. Not used:"
                + " columns Id, Label; line 1");
  }

  private NetworkFile read(String text) {
    return NetworkFile.read(
        new Source("e", notes::add), text.replace('¶', '\n').replace('⇥', '\t'), FileOptions.USUAL);
  }

  private String links(String text) {
    EdgeList edges = read(text).edges();
    Map<String, String> arcs = new TreeMap<>();
    edges.addTo(
        (from, to, weight, directed) ->
            arcs.put((from + 1) + ">" + (to + 1), weight == 1 ? "" : ":" + Numbers.brief(weight)),
        edges.usualSeats());
    StringBuilder shown = new StringBuilder().append(edges.usualSeats());
    arcs.forEach(
        (arc, weight) -> {
          String back = arc.replaceFirst("(.*)>(.*)", "$2>$1");
          if (!weight.equals(arcs.get(back))) {
            shown.append(' ').append(arc).append(weight);
          } else if (arc.compareTo(back) < 0) {
            shown.append(' ').append(arc.replace('>', '-')).append(weight);
          }
        });
    return shown.toString();
  }
}
