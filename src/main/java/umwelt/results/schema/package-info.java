/** The names and the order of the columns of the CSV files. */
package umwelt.results.schema;
