/** Picks the reader for a model file. */
package umwelt.formats;
