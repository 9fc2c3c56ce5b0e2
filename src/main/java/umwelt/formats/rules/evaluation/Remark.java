package umwelt.formats.rules.evaluation;

/** What a rule does as the manual says, but perhaps not as its author meant. */
public enum Remark {
  SECOND_BRANCH(
      "the condition of this if(...) can have no value, as the action has before the first choice,"
          + " and then its second branch is taken. Say what holds then, with known(...)"),
  ROUNDED_SEAT(
      "a seat's number here can have a fraction, and is then rounded to the nearest seat. Write"
          + " floor(...) or round(...) to say which is meant"),
  ROUNDED_COORDINATE(
      "a coordinate here can have a fraction, and is then rounded to the nearest cell. Write"
          + " floor(...) or round(...) to say which is meant"),
  NO_FIRST_CELL(
      "this start can give no cell, as when its group is empty, and the agent then starts on any cell. Check the marks and the condition");

  private final String text;

  Remark(String text) {
    this.text = text;
  }

  public String text() {
    return text;
  }
}
