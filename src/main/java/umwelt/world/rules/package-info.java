/** {@code world.type = rules}: a shared world that the user writes as rules. */
package umwelt.world.rules;
