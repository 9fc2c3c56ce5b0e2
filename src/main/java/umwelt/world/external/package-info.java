/** Worlds that another process serves over the line protocol. */
package umwelt.world.external;
