/** The paper's T-maze. */
package umwelt.world.tmaze;
