/** Episodes and steps as batches in memory, and as rows of CSV. */
package umwelt.results.rows;
