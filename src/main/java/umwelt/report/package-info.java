/** A run folder as a web page, written once or served live. */
package umwelt.report;
