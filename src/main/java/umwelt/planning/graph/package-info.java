/** The general search, over a graph of future beliefs in which equal ones are merged. */
package umwelt.planning.graph;
