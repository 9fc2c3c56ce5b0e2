/** Groups of seats or cells, and the statistics over them. */
package umwelt.formats.rules.groups;
