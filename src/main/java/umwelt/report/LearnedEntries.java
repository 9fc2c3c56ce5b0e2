package umwelt.report;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import umwelt.results.folder.RunFolder;

/** The tables of learned.json. Those that do not fit keep only their names. */
final class LearnedEntries {
  private static final int ROOM = 1_200_000;
  private static final int MOST_TABLES = 500;

  private LearnedEntries() {}

  static List<Object> read(RunFolder folder) throws IOException {
    List<Object> tables = new ArrayList<>();
    int room = ROOM;
    try (JsonParser in = RunFolder.json().createParser(folder.path("learned.json").toFile())) {
      in.nextToken();
      while (tables.size() < MOST_TABLES && in.nextToken() == JsonToken.START_OBJECT) {
        Map<?, ?> table = in.readValueAs(Map.class);
        PageJson.Encoded encoded = PageJson.encode(table);
        if (encoded.bytes() > room) {
          table.keySet().retainAll(List.of("condition", "population", "table", "agents"));
          encoded = PageJson.encode(table);
        }
        room -= encoded.bytes();
        tables.add(encoded);
      }
    }
    return tables;
  }
}
