/** Curves, quantiles and summaries of the rows. */
package umwelt.results.statistics;
