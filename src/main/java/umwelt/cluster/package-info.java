/** Places the same actors on the nodes of an Akka cluster. */
package umwelt.cluster;
