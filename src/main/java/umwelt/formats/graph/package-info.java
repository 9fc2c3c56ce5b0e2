/** Reads a network's file: an edge list, a matrix, an adjacency list, GraphML, GEXF or GML. */
package umwelt.formats.graph;
