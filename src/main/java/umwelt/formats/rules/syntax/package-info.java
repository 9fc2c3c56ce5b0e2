/** The one parser of the rule language, for models, worlds, scripts and arithmetic in scenarios. */
package umwelt.formats.rules.syntax;
