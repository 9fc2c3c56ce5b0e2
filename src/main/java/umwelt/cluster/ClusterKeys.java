package umwelt.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import umwelt.model.BadInputException;

/**
 * A cluster's key file: one key and its certificate, which every node presents and alone trusts.
 */
public final class ClusterKeys {
  /** The format needs a password. The secret is the file itself. */
  static final String PASSWORD = "umwelt";

  private static final String ALIAS = "cluster";

  private ClusterKeys() {}

  /** Writes a new key file that only its owner can read, with the JDK's keytool. */
  public static void make(Path file) throws IOException, InterruptedException {
    if (Files.exists(file)) {
      throw new BadInputException(file + " exists already. Choose another name");
    }
    // A temporary folder is private from the start, so the key is never readable by others.
    Path folder = Files.createTempDirectory(file.toAbsolutePath().resolveSibling(""), "keys");
    Path draft = folder.resolve("keys.p12");
    try {
      keytool(draft);
      if (draft.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(draft, PosixFilePermissions.fromString("rw-------"));
      }
      Files.move(draft, file);
    } finally {
      Files.deleteIfExists(draft);
      Files.delete(folder);
    }
  }

  static SSLContext context(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(file + ": no such file. Make it with: umwelt keys " + file);
    }
    try (InputStream in = Files.newInputStream(file)) {
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(in, PASSWORD.toCharArray());
      if (!store.isKeyEntry(ALIAS)) {
        throw new IOException("it holds no key");
      }
      KeyManagerFactory own =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      own.init(store, PASSWORD.toCharArray());
      TrustManagerFactory trusted =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trusted.init(store);
      SSLContext context = SSLContext.getInstance("TLSv1.3");
      context.init(own.getKeyManagers(), trusted.getTrustManagers(), null);
      return context;
    } catch (IOException | GeneralSecurityException fault) {
      throw new BadInputException(file + " cannot be read as a file that \"umwelt keys\" made");
    }
  }

  private static void keytool(Path file) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    // It starts a day early, because the nodes' clocks may differ.
    command.addAll(
        List.of(
            "-genkeypair -keyalg EC -groupname secp256r1 -startdate -1d -validity 3650"
                .split(" ")));
    command.addAll(List.of("-dname", "CN=Umwelt cluster", "-alias", ALIAS, "-storetype", "PKCS12"));
    command.addAll(List.of("-storepass", PASSWORD, "-keystore", file.toString()));
    Process keytool = new ProcessBuilder(command).redirectErrorStream(true).start();
    String said = new String(keytool.getInputStream().readAllBytes(), UTF_8);
    if (keytool.waitFor() != 0) {
      throw new IOException("keytool failed: " + said.strip());
    }
  }
}
