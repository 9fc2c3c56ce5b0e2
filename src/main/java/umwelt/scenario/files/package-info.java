/** A scenario's settings with their defaults, and the files that it names. */
package umwelt.scenario.files;
