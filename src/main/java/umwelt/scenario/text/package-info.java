/** Reads HOCON safely into a tree that remembers its lines, and writes it back. */
package umwelt.scenario.text;
