package umwelt.formats.graph;

import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import umwelt.formats.source.Source;

/**
 * Reads GraphML and GEXF. JGraphT's importers would lose an edge's own direction and the lines, and
 * their parser cannot be kept from fetching a DTD.
 */
final class XmlGraphReader {
  private static final int DEEPEST = 200;

  /** An element that is open, with its XML attributes and the data that its children gave. */
  private record OpenElement(
      String name, int line, Map<String, String> own, Map<String, String> data) {}

  private final GraphReading reading;
  private final AttributedGraph graph;
  private final Deque<OpenElement> open = new ArrayDeque<>();
  private final StringBuilder content = new StringBuilder();

  /** Each attribute's name, by "node" or "edge" and its id. */
  private final Map<String, String> titles = new HashMap<>();

  private String declaredFor = "";
  private int graphs;

  private XmlGraphReader(GraphReading reading, String format) {
    this.reading = reading;
    graph = new AttributedGraph(reading, format);
  }

  static void read(GraphReading reading, String text) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try {
      XMLStreamReader xml =
          factory.createXMLStreamReader(new StringReader(withoutDoctype(reading.source, text)));
      xml.nextTag();
      boolean gexf = xml.getLocalName().equals("gexf");
      if (!gexf && !xml.getLocalName().equals("graphml")) {
        throw NetworkFile.otherFormat(reading.source, "XML with the root " + xml.getLocalName());
      }
      XmlGraphReader reader = new XmlGraphReader(reading, gexf ? "GEXF" : "GraphML");
      reader.readElements(xml);
      reader.graph.finish(gexf ? new String[0] : new String[] {"name"});
    } catch (XMLStreamException fault) {
      throw reading.source.fault(
          fault.getLocation() == null ? 1 : fault.getLocation().getLineNumber(),
          "this is not well-formed XML, and may be a graph in another format: "
              + String.valueOf(fault.getMessage()).replaceFirst("(?s).*Message: ", ""));
    }
  }

  /** A DOCTYPE that only names a DTD is passed over. One that declares things is refused. */
  private static String withoutDoctype(Source source, String text) {
    int start = text.indexOf("<!DOCTYPE");
    int end = text.indexOf('>', start);
    if (start < 0 || end < 0) {
      return text.stripLeading();
    }
    String doctype = text.substring(start, end + 1);
    if (doctype.contains("[") || text.indexOf("<!DOCTYPE", end) > 0) {
      throw source.fault(
          (int) text.substring(0, start + 1).lines().count(),
          "the declarations of a DOCTYPE are not read. Remove it, and write its entities out");
    }
    return (text.substring(0, start) + doctype.replaceAll("[^\\n]", "") + text.substring(end + 1))
        .stripLeading();
  }

  private void readElements(XMLStreamReader xml) throws XMLStreamException {
    for (int event = xml.getEventType(); xml.hasNext(); event = xml.next()) {
      if (event == XMLStreamConstants.START_ELEMENT) {
        Map<String, String> own = new HashMap<>();
        for (int i = 0; i < xml.getAttributeCount(); i++) {
          own.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
        }
        begin(
            new OpenElement(
                xml.getLocalName(), xml.getLocation().getLineNumber(), own, new LinkedHashMap<>()));
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        end(open.pop());
      } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
        content.append(xml.getText());
      }
    }
  }

  private void begin(OpenElement element) {
    Map<String, String> own = element.own;
    boolean nested = holder().isPresent();
    if (open.size() == DEEPEST) {
      throw reading.source.fault(element.line, "the elements are nested too deeply");
    } else if (element.name.equals("hyperedge")) {
      throw reading.source.fault(
          element.line, "a hyperedge cannot be read. Write a link for each pair");
    } else if (element.name.equals("graph") && !nested) {
      if (++graphs > 1) {
        throw reading.source.fault(element.line, "this is a second graph. Keep one in a file");
      }
      graph.directed =
          "directed".equals(own.getOrDefault("edgedefault", own.get("defaultedgetype")));
      if ("dynamic".equals(own.get("mode"))) {
        reading.source.note(
            element.line,
            "the times of this dynamic graph are not used. Every link is always there");
      }
    } else if (element.name.equals("attributes")) {
      declaredFor = own.getOrDefault("class", "");
    }
    content.setLength(0);
    open.push(element);
  }

  private void end(OpenElement element) {
    Map<String, String> own = element.own;
    String text = content.toString().strip();
    switch (element.name) {
      case "key" -> declare(element, own.getOrDefault("for", "all"), own.get("attr.name"));
      case "attribute" -> declare(element, declaredFor, own.get("title"));
      case "default" -> open.stream().limit(1).forEach(parent -> parent.data.put("default", text));
      case "data" -> give(own.get("key"), text);
      case "attvalue" ->
          give(own.getOrDefault("for", own.get("id")), own.getOrDefault("value", ""));
      case "node" -> graph.node(element.line, own.get("id"), element.data);
      case "edge" -> {
        if (own.containsKey("weight")) {
          element.data.put("weight", own.get("weight"));
        }
        String direction = own.getOrDefault("directed", own.get("type"));
        graph.edge(
            element.line,
            own.get("source"),
            own.get("target"),
            direction == null ? null : direction.matches("true|1|directed"),
            element.data);
      }
      default -> {}
    }
  }

  private void declare(OpenElement element, String owner, @Nullable String title) {
    String id = element.own.getOrDefault("id", "");
    String name = Objects.requireNonNullElse(title, id);
    for (String kind : owner.equals("all") ? new String[] {"node", "edge"} : new String[] {owner}) {
      titles.put(kind + " " + id, name);
      if (kind.equals("edge") && element.data.containsKey("default")) {
        graph.defaults.put(name, element.data.get("default"));
      }
    }
  }

  /** To the node or the edge that is open. */
  private void give(@Nullable String id, String value) {
    if (id != null && !value.isEmpty()) {
      holder()
          .ifPresent(
              owner -> owner.data.put(titles.getOrDefault(owner.name + " " + id, id), value));
    }
  }

  private Optional<OpenElement> holder() {
    return open.stream()
        .filter(each -> each.name.equals("node") || each.name.equals("edge"))
        .findFirst();
  }
}
