/** One condition of an experiment: its world, its populations and who sits where. */
package umwelt.scenario.condition;
