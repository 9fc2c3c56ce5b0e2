/** Reads {@code world.space}: a grid or a plane, its map, and the starts of its cells. */
package umwelt.world.space;
