/** The operations that look at cells, coordinates and directions. */
package umwelt.formats.rules.space;
