/** The expression tree of worlds, models and scripts, and the state that it is evaluated on. */
package umwelt.formats.rules.evaluation;
