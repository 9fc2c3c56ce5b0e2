/** Repeated games for two players. */
package umwelt.world.game;
