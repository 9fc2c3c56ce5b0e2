/**
 * Prepares a world's network for the report: where its seats lie, and their colours at each step.
 */
package umwelt.report.network;
