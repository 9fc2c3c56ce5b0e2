/** What all readers share: decoding, numbers, rounding, names and the place of a fault. */
package umwelt.formats.source;
