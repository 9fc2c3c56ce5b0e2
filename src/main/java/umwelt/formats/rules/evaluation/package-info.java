/** Parsed rules, and their evaluation on the state of a world, a script or a table's column. */
package umwelt.formats.rules.evaluation;
