/** The interfaces that a kind of world implements, and what several kinds share. */
package umwelt.world;
