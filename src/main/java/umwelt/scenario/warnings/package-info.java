/** Finds settings, sweeps and overrides that cannot do what they seem to. */
package umwelt.scenario.warnings;
