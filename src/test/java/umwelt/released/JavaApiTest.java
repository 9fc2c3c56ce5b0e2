package umwelt.released;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import umwelt.model.Internal;

/** Programs compiled against the released Javadoc still link, and still compile. */
class JavaApiTest {
  @Test
  void everyReleasedSignatureIsStillThere() throws Exception {
    assertThat(current()).containsAll(Released.lines("java-api.txt"));
  }

  @Test
  void noReleasedInterfaceAsksForAnotherMethod() throws Exception {
    assertThat(current().stream().filter(line -> line.contains(": implement ")))
        .isSubsetOf(Released.lines("java-api.txt"));
  }

  @Test
  void everyReleasedTypeIsStillInTheJavadoc() throws Exception {
    String pom = Files.readString(Path.of("pom.xml"));
    for (String type : types()) {
      assertThat(pom)
          .contains("<include>" + type.replaceFirst("\\$.*", "").replace('.', '/') + ".java<");
    }
  }

  private static List<String> types() throws IOException {
    return Released.lines("java-api.txt").stream()
        .map(line -> line.substring(0, line.indexOf(':')))
        .distinct()
        .toList();
  }

  private static List<String> current() throws Exception {
    List<String> lines = new ArrayList<>();
    for (String type : types()) {
      lines.addAll(signatures(Class.forName(type)));
    }
    return lines;
  }

  static List<String> signatures(Class<?> type) {
    List<String> facts =
        new ArrayList<>(List.of(type.toGenericString().replace(type.getName(), "_")));
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .forEach(parent -> facts.add("is a " + parent.getTypeName()));
    List<Executable> members = new ArrayList<>(List.of(type.getDeclaredConstructors()));
    members.addAll(List.of(type.getDeclaredMethods()));
    for (Executable member : members) {
      if (Modifier.isPublic(member.getModifiers())
          && !member.isSynthetic()
          && !member.isAnnotationPresent(Internal.class)) {
        facts.add(
            member
                .toGenericString()
                .replaceAll("(abstract|default|final|synchronized) ", "")
                .replace(type.getName() + ".", ""));
      }
    }
    for (Method method : type.getMethods()) {
      if (type.isInterface() && Modifier.isAbstract(method.getModifiers())) {
        facts.add("implement " + method.getName() + Arrays.toString(method.getParameterTypes()));
      }
    }
    for (Field field : type.getFields()) {
      if (!field.isAnnotationPresent(Internal.class) && !field.isEnumConstant()) {
        facts.add(field.toGenericString());
      }
    }
    for (int i = 0; type.isEnum() && i < type.getEnumConstants().length; i++) {
      facts.add("constant " + i + " " + type.getEnumConstants()[i]);
    }
    return facts.stream()
        .map(fact -> type.getName() + ": " + fact.replaceAll("java\\.(lang|util)\\.", ""))
        .sorted()
        .toList();
  }
}
