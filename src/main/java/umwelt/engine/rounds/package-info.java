/** The supervisor, which orders episodes in rounds and passes their rows to the stream. */
package umwelt.engine.rounds;
