/** The Akka stream that takes batches of rows to the files, with back-pressure. */
package umwelt.telemetry;
