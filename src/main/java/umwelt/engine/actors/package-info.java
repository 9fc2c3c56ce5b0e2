/** The actors of one machine: its host, and the blocks, worlds and agents under it. */
package umwelt.engine.actors;
