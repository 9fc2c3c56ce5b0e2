package umwelt.simulation;

/** Why a run stopped. */
public sealed interface Ending {
  /** Every episode was run and written. */
  record Finished() implements Ending {}

  /** It was asked to stop, and can be resumed. */
  record Interrupted() implements Ending {}

  /** It could not go on, and can be resumed once the cause is mended. */
  record Failed(String cause) implements Ending {
    static Failed whileWriting(String cause) {
      return new Failed(
          cause.equals(HeapWatch.ADVICE) ? cause : "cannot write the results: " + cause);
    }
  }
}
