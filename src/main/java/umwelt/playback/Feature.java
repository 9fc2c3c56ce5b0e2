package umwelt.playback;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Something that cells or agents can be coloured by, or that a whole world has.
 *
 * @param labels empty for a number
 */
public record Feature(String name, List<String> labels) {
  private static final Map<String, String> NAMED =
      Map.ofEntries(
          Map.entry("red", "#d55e00"),
          Map.entry("blue", "#0072b2"),
          Map.entry("green", "#009e73"),
          Map.entry("yellow", "#e3cf12"),
          Map.entry("orange", "#e69f00"),
          Map.entry("purple", "#8a4fa8"),
          Map.entry("pink", "#cc79a7"),
          Map.entry("brown", "#8c5a2b"),
          Map.entry("black", "#000000"),
          Map.entry("grey", "#888888"),
          Map.entry("gray", "#888888"),
          Map.entry("white", "#e4e4e4"));

  /** Where all its labels name colours, those. Otherwise none. */
  @JsonProperty
  public List<String> colours() {
    List<String> named =
        labels.stream()
            .flatMap(label -> Stream.ofNullable(NAMED.get(label.toLowerCase(Locale.ROOT))))
            .toList();
    return named.size() == labels.size() ? named : List.of();
  }
}
