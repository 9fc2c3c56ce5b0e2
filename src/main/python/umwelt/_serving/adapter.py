"""What the server needs from each family of environments."""

from collections.abc import Sequence
from typing import Any, Protocol

Message = dict[str, Any]


class Adapter(Protocol):
    """One world. `reset` and `step` return a reply for each agent, None once it has left."""

    def describe(self) -> Message: ...

    def another(self) -> "Adapter": ...

    def reset(self, seed: int) -> Sequence[Message | None]: ...

    def step(self, actions: Sequence[Any]) -> Sequence[Message | None]: ...

    def close(self) -> None: ...

    def warnings(self) -> list[str]:
        """What can be said only once all episodes are over."""


def close(env: Any) -> None:
    """Recorders flush here, and simulators shut down."""
    if callable(getattr(env, "close", None)):
        env.close()
