/** The step of a world and of an agent, in plain Java. The actors own these objects. */
package umwelt.episode;
