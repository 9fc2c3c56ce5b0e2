/** Reads Cassandra's .pomdp format. */
package umwelt.formats.pomdp;
