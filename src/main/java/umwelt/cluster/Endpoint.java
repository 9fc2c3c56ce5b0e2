package umwelt.cluster;

import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import umwelt.model.BadInputException;

/**
 * Where a node listens. Akka compares addresses as text, so names are resolved to numbers first.
 */
public record Endpoint(InetAddress address, int port) {
  /** Reads HOST:PORT. */
  public static Endpoint parse(String option, String text) {
    int colon = text.lastIndexOf(':');
    String port = text.substring(colon + 1);
    if (colon <= 0 || !port.matches("[0-9]{1,5}") || Integer.parseInt(port) > 65_535) {
      throw new BadInputException(
          option + " " + text + ": expected HOST:PORT, such as 127.0.0.1:2551");
    }
    try {
      InetAddress address = InetAddress.getAllByName(text.substring(0, colon))[0];
      if (address.isAnyLocalAddress()) {
        throw new BadInputException(
            option
                + " "
                + text
                + ": give the one address at which the other machines reach this node");
      }
      return new Endpoint(address, Integer.parseInt(port));
    } catch (UnknownHostException unknown) {
      throw new BadInputException(option + " " + text + ": no such host");
    }
  }

  String host() {
    return address instanceof Inet6Address
        ? "[" + address.getHostAddress() + "]"
        : address.getHostAddress();
  }

  InetSocketAddress socket() {
    return new InetSocketAddress(address, port);
  }

  /** Checks that this machine can listen here, and picks a port if it is 0. */
  Endpoint free() {
    try (ServerSocket trial = new ServerSocket(port, 1, address)) {
      return new Endpoint(address, trial.getLocalPort());
    } catch (IOException fault) {
      throw new BadInputException("cannot listen on " + this + ": " + fault.getMessage());
    }
  }

  @Override
  public String toString() {
    return host() + ":" + port;
  }
}
