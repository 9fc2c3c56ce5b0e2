/** The curves of agents that are grouped by a trait, from a run's files. */
package umwelt.results.traits;
