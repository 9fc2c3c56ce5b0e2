/** The files that give values to a grid's cells: matrices, ESRI grids and tables by x and y. */
package umwelt.formats.raster;
