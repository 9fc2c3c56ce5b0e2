/** Stored runs: checkpoints, resuming, and questions about what a run did. */
package umwelt.store;
