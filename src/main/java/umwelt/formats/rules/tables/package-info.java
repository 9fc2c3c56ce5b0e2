/** Turns the rules of a .model file into tables. */
package umwelt.formats.rules.tables;
