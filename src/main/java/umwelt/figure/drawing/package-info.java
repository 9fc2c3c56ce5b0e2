/** Draws a figure with JFreeChart, and writes it as SVG, PNG or PDF. */
package umwelt.figure.drawing;
