package umwelt.scenario.models;

import java.util.List;

/** A JSON value and the line on which it starts. */
sealed interface Json permits Json.Members, Json.Items, Json.Word, Json.Nothing, NumberArray {
  int line();

  /** An object. */
  record Members(int line, List<Member> members) implements Json {}

  /** One key of an object, with its value. */
  record Member(int line, String key, Json value) {}

  /** An array. */
  record Items(int line, List<Json> items) implements Json {}

  /** A string or a number, as it was written. */
  record Word(int line, String text, boolean number) implements Json {}

  /** A null, or a key that is left out. */
  record Nothing(int line) implements Json {}
}
