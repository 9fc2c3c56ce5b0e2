/** The operations of the rule language, each of which works on a column of values. */
package umwelt.formats.rules.operations;
