/** Chooses a search for a model, and runs it for each decision. */
package umwelt.planning.planner;
