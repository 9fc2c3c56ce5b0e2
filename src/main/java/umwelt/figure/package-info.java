/** The figures of a run or a fit: what each one shows, apart from how it is drawn. */
package umwelt.figure;
