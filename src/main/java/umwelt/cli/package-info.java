/** The commands and their options, exit codes, and what the process does on a signal. */
package umwelt.cli;
