/** Runs an experiment from start to end. It is where the library and the commands come in. */
package umwelt.simulation;
