package umwelt.fitting.files;

import com.fasterxml.jackson.core.JacksonException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import umwelt.fitting.estimation.GroupRound;
import umwelt.fitting.estimation.Posterior;
import umwelt.results.folder.RunFolder;

/**
 * The finished parts of a fit, from which it goes on after a kill. A {@code fold} is 0 for the fits
 * to all choices, and otherwise says which were held out.
 */
public record StoredFits(RunFolder folder) {
  /** By participant and population, each fitted alone. A line that is cut short is passed over. */
  public Map<List<String>, Posterior> alone(int fold) throws IOException {
    Map<List<String>, Posterior> finished = new HashMap<>();
    for (String line : text(nameOfFits(fold)).split("\n", -1)) {
      parse(line, Posterior.class)
          .ifPresent(fit -> finished.put(List.of(fit.participant(), fit.population()), fit));
    }
    return finished;
  }

  /** The fits to all choices, under the prior that was learned for each if one was. */
  public Map<List<String>, Posterior> latest() throws IOException {
    Map<List<String>, Posterior> fits = alone(0);
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(folder.path("checkpoints"), "group-0-*.json")) {
      for (Path file : files) {
        parse(text("checkpoints/" + file.getFileName()), GroupRound.class)
            .filter(round -> round.ended() && round.problem().isEmpty())
            .ifPresent(
                round ->
                    round
                        .fits()
                        .forEach(
                            fit -> fits.put(List.of(fit.participant(), fit.population()), fit)));
      }
    }
    return fits;
  }

  /** Each begins a new line, in case the last was cut short. */
  public void append(int fold, Posterior posterior) throws IOException {
    Files.writeString(
        folder.path(nameOfFits(fold)),
        "\n" + RunFolder.json().writeValueAsString(posterior),
        StandardOpenOption.CREATE,
        StandardOpenOption.APPEND);
  }

  /** The latest round of one model's fit to one cohort as a group. */
  public Optional<GroupRound> together(int fold, int cohort, int model) throws IOException {
    return parse(text(nameOfGroup(fold, cohort, model)), GroupRound.class);
  }

  public void replace(int fold, int cohort, int model, GroupRound round) throws IOException {
    folder.replace(
        nameOfGroup(fold, cohort, model), out -> RunFolder.json().writeValue(out, round));
  }

  private static String nameOfFits(int fold) {
    return "checkpoints/fits" + (fold == 0 ? "" : "-" + fold) + ".jsonl";
  }

  private static String nameOfGroup(int fold, int cohort, int model) {
    return "checkpoints/group-" + fold + "-" + cohort + "-" + model + ".json";
  }

  private String text(String name) throws IOException {
    return Files.exists(folder.path(name))
        ? new String(Files.readAllBytes(folder.path(name)), StandardCharsets.UTF_8)
        : "";
  }

  private static <T> Optional<T> parse(String text, Class<T> type) {
    try {
      return text.isEmpty()
          ? Optional.empty()
          : Optional.ofNullable(RunFolder.json().readValue(text, type));
    } catch (JacksonException cutShort) {
      return Optional.empty();
    }
  }
}
