package umwelt.engine.failure;

/** Why a run stopped. */
public sealed interface RunEnd {
  /** Every episode was run and written. */
  record Finished() implements RunEnd {}

  /** It was asked to stop, and can be resumed. */
  record Interrupted() implements RunEnd {}

  /** It could not go on, and can be resumed once the cause is mended. */
  record Failed(String cause) implements RunEnd {
    public static Failed whileWriting(String cause) {
      return new Failed(
          cause.equals(HeapWatch.ADVICE) ? cause : "cannot write the results: " + cause);
    }
  }
}
