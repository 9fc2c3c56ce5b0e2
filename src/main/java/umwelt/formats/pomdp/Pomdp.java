package umwelt.formats.pomdp;

import umwelt.model.Variable;

/**
 * A POMDP in Cassandra's terms.
 *
 * @param transitions by [action][state], over next states
 * @param sightings by [action][next state], over observations
 */
record Pomdp(
    Variable states,
    Variable actions,
    Variable observations,
    PomdpRow start,
    PomdpRow[][] transitions,
    PomdpRow[][] sightings,
    PomdpRewards rewards,
    double discount) {}
