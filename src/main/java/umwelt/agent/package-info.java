/** An active inference agent in plain Java, and the baselines. */
package umwelt.agent;
