/** What a block of worlds is asked to run, and the rows that it answers with. */
package umwelt.engine.protocol;
