/** The independent blocks of a model's factors, and products of its tables with dense beliefs. */
package umwelt.inference.blocks;
