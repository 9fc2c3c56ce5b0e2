package umwelt.results.traits;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import umwelt.results.rows.ChildIds;

/** The group of each agent of one population in one job, or −1. */
final class GroupMembers {
  private final int[] founders;

  /**
   * By world and birth. Until they are resolved, −2 − n stands for the group of the child born
   * n-th.
   */
  private final Map<Long, int[]> children = new HashMap<>();

  GroupMembers(int size) {
    founders = new int[size];
    Arrays.fill(founders, -1);
  }

  void put(long agent, int group) {
    if (!ChildIds.isChild(agent)) {
      founders[(int) agent] = group;
      return;
    }
    int birth = ChildIds.birthOf(agent);
    int[] known = children.getOrDefault(ChildIds.worldOf(agent), new int[0]);
    if (birth >= known.length) {
      int[] more = Arrays.copyOf(known, birth + birth / 2 + 1);
      Arrays.fill(more, known.length, more.length, -1);
      children.put(ChildIds.worldOf(agent), more);
      known = more;
    }
    known[birth] = group;
  }

  /** A parent may be listed after its child, so the groups follow in {@link #resolveParents}. */
  void putWithParent(long child, long parent) {
    put(child, ChildIds.isChild(parent) ? -2 - ChildIds.birthOf(parent) : founders[(int) parent]);
  }

  void resolveParents() {
    for (int[] world : children.values()) {
      Arrays.setAll(world, birth -> world[birth] < -1 ? world[-2 - world[birth]] : world[birth]);
    }
  }

  int of(long agent) {
    if (!ChildIds.isChild(agent)) {
      return founders[(int) agent];
    }
    int[] world = children.get(ChildIds.worldOf(agent));
    return world == null || ChildIds.birthOf(agent) >= world.length
        ? -1
        : world[ChildIds.birthOf(agent)];
  }
}
