package umwelt.cluster;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.security.cert.CertificateException;
import java.util.Optional;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import umwelt.model.BadInputException;

/**
 * Tries the coordinator's door before Akka does, which would retry a wrong key for ever in silence.
 */
final class CoordinatorProbe {
  private static final int MILLIS = 3000;

  private CoordinatorProbe() {}

  /**
   * This machine's address on the way to the coordinator, or none if nothing answers.
   *
   * @throws BadInputException if the two do not have the same keys
   */
  static Optional<InetAddress> at(Endpoint coordinator, Security security) {
    try (Socket socket = new Socket()) {
      socket.connect(coordinator.socket(), MILLIS);
      socket.setSoTimeout(MILLIS);
      InetAddress own = socket.getLocalAddress();
      requireSameKeys(socket, coordinator, security);
      return Optional.of(own);
    } catch (IOException silence) {
      return Optional.empty();
    }
  }

  /** Whether the coordinator's machine answers that nothing listens there. */
  static boolean isRefused(Endpoint coordinator) {
    try (Socket socket = new Socket()) {
      socket.connect(coordinator.socket(), MILLIS);
      return false;
    } catch (IOException fault) {
      return fault instanceof ConnectException
          && String.valueOf(fault.getMessage()).contains("refused");
    }
  }

  private static void requireSameKeys(Socket socket, Endpoint coordinator, Security security)
      throws IOException {
    boolean keyed = security.keys().isPresent();
    SSLSocketFactory factory =
        keyed
            ? ClusterKeys.context(security.keys().get()).getSocketFactory()
            : (SSLSocketFactory) SSLSocketFactory.getDefault();
    try (SSLSocket secure =
        (SSLSocket) factory.createSocket(socket, coordinator.host(), coordinator.port(), true)) {
      secure.startHandshake();
    } catch (SocketTimeoutException busy) {
      throw busy;
    } catch (IOException refused) {
      String who = "the coordinator at " + coordinator;
      if (refused.getCause() instanceof CertificateException) {
        throw new BadInputException(
            keyed
                ? who
                    + " has other keys than "
                    + security.keys().get()
                    + ". Copy its key file to this machine"
                : who
                    + " admits only workers with its keys. Copy its key file here, and add --keys FILE");
      }
      if (keyed) {
        throw new BadInputException(
            who + " does not use keys. Start it with --keys, or leave them out here");
      }
    }
  }
}
