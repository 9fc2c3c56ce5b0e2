package umwelt.world.external;

import java.io.IOException;
import java.io.UncheckedIOException;

/** What the process did wrong. These are I/O failures, so they fail the run in one plain line. */
final class ProtocolErrors {
  private static final int MOST_QUOTED = 120;

  private ProtocolErrors() {}

  static UncheckedIOException of(String what) {
    return new UncheckedIOException(new IOException("the world's process " + what));
  }

  static UncheckedIOException nonsense(String expected, Object sent) {
    return of("broke the protocol: expected " + expected + ", but got " + quote(sent));
  }

  static String quote(Object sent) {
    String text = sent.toString().strip();
    if (text.isEmpty()) {
      return "nothing";
    }
    return text.length() > MOST_QUOTED ? text.substring(0, MOST_QUOTED) + "…" : text;
  }
}
