package umwelt.engine.protocol;

/**
 * An agent whose actor is to be started.
 *
 * @param key tells it from the block's other agents
 * @param agent counts through the job. For a child it is its founder
 * @param child its number if it was born in the run, and otherwise 0
 * @param state empty if it has learned nothing
 * @param inherits whether that state is its parent's
 */
public record NewAgent(long key, int agent, long child, byte[] state, boolean inherits) {}
