/** The few loops that do the arithmetic, each with a plain twin that gives the same bits. */
package umwelt.model.kernels;
