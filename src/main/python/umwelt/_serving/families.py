"""Picks the adapter for an environment. Only the library in use is imported."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from umwelt._serving import labels, pymdp
from umwelt._serving.adapter import Adapter, Message
from umwelt._serving.world import World, make_env


def adapt(world: World, options: Mapping[str, Any]) -> Adapter:
    make = partial(make_env, world, options)
    env = make()
    if hasattr(env, "possible_agents"):
        from umwelt._serving.zoo import ZooAdapter

        return ZooAdapter(world, env, make)
    if hasattr(env, "observation_space"):
        from umwelt._serving.gym import GymAdapter

        return GymAdapter(world, env, make)
    if hasattr(env, "generate_env_params"):
        tables = pymdp.Tables(world, partial(pymdp.jax_model, env))
        return pymdp.JaxAdapter(tables, env, shows_state=not isinstance(world.model, Mapping))
    return pymdp.LegacyAdapter(pymdp.Tables(world, partial(pymdp.legacy_model, env)), env, make)


def describe(world: World, adapter: Adapter) -> Message:
    """The adapter's description, with the caller's model and labels in place of its own."""
    description = adapter.describe()
    if isinstance(world.model, Mapping):
        description["model"] = world.model
    if world.labels:
        key = "mdp" if "mdp" in description else "model"
        if key not in description:
            raise TypeError("labels name the parts of a model, and this environment has none")
        own = description[key].get("labels", {})
        names = labels.merged(own, world.labels)
        description[key] = {**description[key], "labels": names}
        if description.get("approximate") and "factors" in world.labels:
            description["approximate"] = [f"D[{factor}]" for factor in names["factors"]]
    return description
