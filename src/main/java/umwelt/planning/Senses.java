package umwelt.planning;

/**
 * The modalities that enter an agent's plans. One that it is blind to is in neither list.
 *
 * @param observed those that it sees, which bring both information and utility
 * @param unobserved those that bring only utility
 */
public record Senses(int[] observed, int[] unobserved) {}
