package umwelt.engine.failure;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.concurrent.CompletionException;
import umwelt.model.BadInputException;

/** Puts the cause of a failure into one line. */
public final class FailureText {
  private FailureText() {}

  public static String describe(Throwable failure) {
    Throwable cause = failure.getCause();
    if ((failure instanceof CompletionException || failure instanceof UncheckedIOException)
        && cause != null) {
      return describe(cause);
    }
    if (HeapWatch.explains(failure)) {
      return HeapWatch.ADVICE;
    }
    if (failure instanceof AccessDeniedException || failure instanceof NoSuchFileException) {
      boolean missing = failure instanceof NoSuchFileException;
      return failure.getMessage() + (missing ? ": no such file" : ": permission denied");
    }
    if (failure instanceof BadInputException || failure instanceof IOException) {
      return String.valueOf(failure.getMessage());
    }
    StackTraceElement[] stack = failure.getStackTrace();
    return failure
        + (stack.length == 0
            ? ""
            : ", in " + stack[0].getFileName() + ":" + stack[0].getLineNumber());
  }
}
