/** Worlds that draw from a model's own tables. */
package umwelt.world.sampled;
