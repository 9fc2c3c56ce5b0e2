/** Reads .model files, which give a model as rules with names. */
package umwelt.formats.rules;
