/** What the commands print: progress, tables, charts and explanations. */
package umwelt.cli.output;
