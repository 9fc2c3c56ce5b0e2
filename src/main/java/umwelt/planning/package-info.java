/** The settings, inputs and results of planning, and the terms of expected free energy. */
package umwelt.planning;
