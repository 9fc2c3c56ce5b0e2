package umwelt.playback;

/**
 * What the recording of one world may take.
 *
 * @param bytes of memory
 * @param looks how often an agent may be asked for the parts of G, which costs a second plan
 */
public record Allowance(long bytes, int frames, long looks) {}
