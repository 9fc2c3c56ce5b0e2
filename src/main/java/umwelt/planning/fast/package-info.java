/** Quicker searches for models of a special form, with the same results as the graph. */
package umwelt.planning.fast;
