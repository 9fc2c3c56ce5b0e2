/** The networks on which a world's seats can lie: generated, typed, or read from an edge list. */
package umwelt.world.network;
