/** Turns overrides and a sweep into the settings of each condition. */
package umwelt.scenario.sweep;
