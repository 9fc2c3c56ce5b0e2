package umwelt.playback;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.jspecify.annotations.Nullable;
import umwelt.model.Links;

/**
 * Packs a playback's frames for the page, where playback/frames.js reads them. Each frame is told
 * as its change from the one before, and the whole is deflated. Whole numbers take seven bits to a
 * byte, with their sign in the lowest.
 */
final class PlaybackBytes {
  private static final int EFFORT = 4;

  /** So many frames show what the rest will take. */
  private static final int TRIED = 6;

  private final Playback playback;
  private final IdentityHashMap<IntBuffer, Integer> minds = new IdentityHashMap<>();
  private final ByteArrayOutputStream packed = new ByteArrayOutputStream();
  private byte[] buffer = new byte[1 << 12];
  private int size;
  private long[] links = {};

  private PlaybackBytes(Playback playback) {
    this.playback = playback;
  }

  /** There are none if they would take more than the room. */
  static Optional<byte[]> of(Playback playback, long room) throws IOException {
    PlaybackBytes bytes = new PlaybackBytes(playback);
    List<Still> frames = playback.frames();
    Deflater deflater = new Deflater(EFFORT);
    deflater.setStrategy(Deflater.FILTERED);
    try (DeflaterOutputStream out =
        new DeflaterOutputStream(bytes.packed, deflater, 1 << 14, true)) {
      long early = 0;
      for (int i = 0; i < frames.size(); i++) {
        bytes.size = 0;
        bytes.frame(frames.get(i), i == 0 ? null : frames.get(i - 1));
        out.write(bytes.buffer, 0, bytes.size);
        if (i == frames.size() / 8 || i == frames.size() / 8 + TRIED) {
          out.flush();
          if (early > 0
              && (bytes.packed.size() - early) * (frames.size() - i) / TRIED > room * 3 / 2) {
            return Optional.empty();
          }
          early = bytes.packed.size();
        }
        if (bytes.packed.size() > room) {
          return Optional.empty();
        }
      }
    } finally {
      deflater.end();
    }
    return Optional.of(bytes.packed.toByteArray()).filter(all -> all.length <= room);
  }

  @SuppressWarnings("ReferenceEquality")
  private void frame(Still frame, @Nullable Still before) {
    whole(frame.episode());
    whole(frame.step());
    int[] from = agents(frame.agents(), before == null ? new Individual[0] : before.agents());
    for (int axis = 0; axis < 2; axis++) {
      for (int row = 0; row < from.length; row++) {
        whole(
            playback.position(frame, row, axis)
                - (before == null || from[row] < 0
                    ? 0
                    : playback.position(before, from[row], axis)));
      }
    }
    for (int layer = 0; layer < frame.ofAgents().size(); layer++) {
      shades(
          frame.ofAgents().get(layer), before == null ? null : before.ofAgents().get(layer), from);
    }
    for (int layer = 0; layer < frame.ofCells().size(); layer++) {
      shades(frame.ofCells().get(layer), before == null ? null : before.ofCells().get(layer), null);
    }
    Arrays.stream(frame.ofWorld()).forEach(this::real);
    Arrays.stream(frame.measures()).forEach(this::real);
    for (int row = 0; row < from.length; row++) {
      mind(row < frame.minds().length ? frame.minds()[row] : null);
    }
    links(
        before != null && before.links() == frame.links() && before.agents() == frame.agents()
            ? links
            : linksOf(frame));
  }

  /** Writes each row's row before, and who is new. Rows are in the order of their seats. */
  private int[] agents(Individual[] now, Individual[] before) {
    int[] from = new int[now.length];
    List<Individual> added = new ArrayList<>();
    whole(now.length);
    for (int row = 0, old = 0, last = -1; row < now.length; row++) {
      while (old < before.length && before[old].seat() < now[row].seat()) {
        old++;
      }
      from[row] = old < before.length && before[old].serial() == now[row].serial() ? old : -1;
      whole(from[row] < 0 ? 0 : old - last);
      last = from[row] < 0 ? last : old;
      if (from[row] < 0) {
        added.add(now[row]);
      }
    }
    for (ToLongFunction<Individual> field :
        List.<ToLongFunction<Individual>>of(
            Individual::population,
            Individual::number,
            Individual::seat,
            Individual::parent,
            Individual::lineage,
            Individual::generation,
            Individual::bornInEpisode,
            Individual::bornAtStep)) {
      long previous = 0;
      for (Individual agent : added) {
        whole(field.applyAsLong(agent) - previous);
        previous = field.applyAsLong(agent);
      }
    }
    return from;
  }

  private void shades(Shades now, @Nullable Shades before, int @Nullable [] from) {
    real(now.low());
    real(now.step());
    byte[] levels = now.levels();
    boolean stays = before != null && Arrays.equals(levels, before.levels());
    whole(stays ? 0 : 1);
    room(levels.length);
    for (int i = 0; i < levels.length && !stays; i++) {
      int old = before == null ? -1 : from == null ? i : from[i];
      buffer[size++] = (byte) (levels[i] - (before == null || old < 0 ? 0 : before.levels()[old]));
    }
  }

  /**
   * 0 for none, a known one's number from 1, or a new one's length below 0 and then its numbers.
   */
  private void mind(@Nullable IntBuffer mind) {
    Integer known = mind == null ? Integer.valueOf(0) : minds.putIfAbsent(mind, minds.size() + 1);
    if (known != null) {
      whole(known);
    } else if (mind != null) {
      whole(-mind.limit());
      Arrays.stream(mind.array()).forEach(this::whole);
    }
  }

  /** The links that have gone or come, as gaps in their order. */
  private void links(long[] now) {
    LongStream.Builder changed = LongStream.builder();
    for (int a = 0, b = 0; a < links.length || b < now.length; ) {
      int side = a == links.length ? 1 : b == now.length ? -1 : Long.compare(links[a], now[b]);
      if (side != 0) {
        changed.add(side < 0 ? links[a] : now[b]);
      }
      a += side <= 0 ? 1 : 0;
      b += side >= 0 ? 1 : 0;
    }
    long[] all = changed.build().toArray();
    whole(all.length);
    long previous = 0;
    for (long link : all) {
      whole((link >> 33) - previous);
      whole((link >> 3 & (1 << 30) - 1) - (link >> 33));
      whole(link & 7);
      previous = link >> 33;
    }
    links = now;
  }

  /** Each is its second seat, its first, whether it goes one way, and one of four widths. */
  private static long[] linksOf(Still frame) {
    Links links = frame.links();
    Individual[] agents = frame.agents();
    LongStream.Builder all = LongStream.builder();
    int[] pairs = frame.pairs();
    for (int i = 0; links != null && i < pairs.length; i += 2) {
      double weight = Math.abs(links.weightBetween(pairs[i], pairs[i + 1]));
      all.add(
          (long) agents[pairs[i + 1]].seat() << 33
              | (long) agents[pairs[i]].seat() << 3
              | (links.has(pairs[i + 1], pairs[i]) ? 0 : 4)
              | (weight < 0.25 ? 0 : weight < 0.75 ? 1 : weight < 2 ? 2 : 3));
    }
    return all.build().sorted().toArray();
  }

  private void real(double value) {
    room(Double.BYTES);
    ByteBuffer.wrap(buffer).putDouble(size, value);
    size += Double.BYTES;
  }

  private void whole(long value) {
    room(10);
    long rest = value < 0 ? -2 * value - 1 : 2 * value;
    for (; rest >= 128; rest >>= 7) {
      buffer[size++] = (byte) (rest | 128);
    }
    buffer[size++] = (byte) rest;
  }

  private void room(int more) {
    buffer = size + more <= buffer.length ? buffer : Arrays.copyOf(buffer, 2 * (size + more));
  }
}
