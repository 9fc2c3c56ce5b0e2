/** Reads the rule language's worlds and scripts. Its models are read in {@code tables}. */
package umwelt.formats.rules;
