/** Reads and writes model.json, and reads histories. */
package umwelt.formats.json;
