/** Beliefs about states: filtering during an episode, and smoothing after it. */
package umwelt.inference;
