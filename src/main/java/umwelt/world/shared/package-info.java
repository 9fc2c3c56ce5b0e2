/** What a world adds to the released interfaces if it has roles, turns or a network. */
package umwelt.world.shared;
