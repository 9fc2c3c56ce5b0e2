/** A scenario file as a validated experiment, and the memory that it needs. */
package umwelt.scenario;
