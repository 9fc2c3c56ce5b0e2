package umwelt.released;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Programs that were written against a release still compile, and return what they did. */
class ProgramsTest {
  @ParameterizedTest
  @ValueSource(strings = {"AgentProgram", "FitProgram", "WorldProgram"})
  void itReturnsTheReleasedValues(String name, @TempDir Path scratch) throws Exception {
    Path source = Released.find("programs/" + name + ".java").get(0);
    List<String> released = Files.readAllLines(source.resolveSibling(name + ".txt"));
    double tolerance = name.startsWith("Fit") ? Released.SEARCH : Released.ROUNDING;

    try (URLClassLoader loader = compile(source, scratch)) {
      List<?> values =
          (List<?>)
              loader
                  .loadClass(name)
                  .getMethod("run", Path.class, Path.class)
                  .invoke(null, source.getParent().getParent(), scratch);
      assertThat(values).hasSameSizeAs(released);
      for (int i = 0; i < values.size(); i++) {
        Released.assertSame("value " + i, values.get(i).toString(), released.get(i), tolerance);
      }
    }
  }

  private static URLClassLoader compile(Path source, Path into) throws IOException {
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    String[] arguments = {
      "-proc:none", "-cp", "target/classes", "-d", into.toString(), source.toString()
    };
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, log, log, arguments))
        .as("%s", log)
        .isZero();
    return new URLClassLoader(
        new URL[] {into.toUri().toURL()}, ProgramsTest.class.getClassLoader());
  }
}
