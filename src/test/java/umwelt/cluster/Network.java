package umwelt.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** Hosts in network namespaces of their own, joined by a bridge. Nothing leaves this machine. */
final class Network implements AutoCloseable {
  private final String prefix = "umwelt-" + ProcessHandle.current().pid() + "-";
  private final List<String> made = new ArrayList<>();

  /** False where namespaces cannot be made: without Linux, iproute2 or the right to. */
  boolean create(int hosts) throws InterruptedException {
    try {
      add("switch");
    } catch (IOException unavailable) {
      return false;
    }
    require("switch", "link add hub type bridge", "link set hub up");
    for (int host = 0; host < hosts; host++) {
      try {
        add("" + host);
      } catch (IOException fault) {
        throw new UncheckedIOException(fault);
      }
      require(
          "switch",
          "link add port" + host + " type veth peer name eth0 netns " + prefix + host,
          "link set port" + host + " master hub up");
      require(
          "" + host,
          "addr add " + address(host) + "/24 dev eth0",
          "link set eth0 up",
          "link set lo up");
    }
    return true;
  }

  static String address(int host) {
    return "10.77.0." + (host + 1);
  }

  /** What goes before a command to run it on a host. */
  List<String> on(int host) {
    return List.of("ip", "netns", "exec", prefix + host);
  }

  /** Packets between the two vanish, as each sends them to a hardware address that nobody has. */
  void cut(int one, int other) throws InterruptedException {
    require("" + one, "neigh replace " + address(other) + " lladdr 02:00:00:00:00:99 dev eth0");
    require("" + other, "neigh replace " + address(one) + " lladdr 02:00:00:00:00:99 dev eth0");
  }

  void mend(int one, int other) throws InterruptedException {
    require("" + one, "neigh del " + address(other) + " dev eth0");
    require("" + other, "neigh del " + address(one) + " dev eth0");
  }

  @Override
  public void close() throws IOException {
    for (String name : made) {
      new ProcessBuilder("ip", "netns", "del", name).start().onExit().join();
    }
  }

  private void add(String name) throws IOException, InterruptedException {
    ip("netns add " + prefix + name);
    made.add(prefix + name);
  }

  private void require(String namespace, String... commands) throws InterruptedException {
    try {
      for (String command : commands) {
        ip("-n " + prefix + namespace + " " + command);
      }
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }

  private static void ip(String arguments) throws IOException, InterruptedException {
    Process ip =
        new ProcessBuilder(("ip " + arguments).split(" ", -1)).redirectErrorStream(true).start();
    String said = new String(ip.getInputStream().readAllBytes(), UTF_8);
    if (ip.waitFor() != 0) {
      throw new IOException("ip " + arguments + ": " + said);
    }
  }
}
