/** The one recursion over the layers of a plan, and the choice of the tree that gives them. */
package umwelt.planning.planner;
