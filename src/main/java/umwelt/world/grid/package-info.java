/** Grid worlds, with maps, cues, food and several agents. */
package umwelt.world.grid;
