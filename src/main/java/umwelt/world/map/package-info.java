/** Maps drawn in text, for the built-in grid and for the space of a rule world. */
package umwelt.world.map;
