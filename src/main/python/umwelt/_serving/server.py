"""The Python end of the line protocol."""

import json
import os
import queue
import random
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import IO, Any

import numpy as np

from umwelt._arrays import to_json
from umwelt._serving.adapter import Adapter, Message
from umwelt._serving.families import adapt, describe
from umwelt._serving.world import World

PROTOCOL = 1
_GRACE_SECONDS = 1.5


@dataclass
class _Slot:
    setup: int
    adapter: Adapter
    seeds: random.Random


class _Session:
    def __init__(self, load: Callable[[], Any]) -> None:
        self._load = load
        self._world: World | None = None
        self._setups: dict[int, Adapter] = {}
        self._slots: dict[int, _Slot] = {}

    def answer(self, request: Message) -> Message:
        if request["type"] == "describe":
            return self._describe(request)
        if request["type"] == "close":
            return self.close()
        return {"worlds": [self._advance(world) for world in request["worlds"]]}

    def close(self) -> Message:
        """Closes every environment once, even if another fails to close."""
        by_setup = [adapter.warnings() for adapter in self._setups.values()]
        warnings = [warning for listed in by_setup for warning in listed]
        adapters = [*(slot.adapter for slot in self._slots.values()), *self._setups.values()]
        self._slots.clear()
        self._setups.clear()
        for adapter in adapters:
            try:
                adapter.close()
            except Exception as fault:
                warnings.append(f"the environment failed to close: {_in_one_line(fault)}")
        return {"warnings": list(dict.fromkeys(warnings))}

    def _describe(self, request: Message) -> Message:
        if request["protocol"] != PROTOCOL:
            raise ValueError(f"this package speaks protocol {PROTOCOL}; install the jar's own")
        if self._world is None:
            _seed_globals(0)
            source = self._load()
            self._world = source if isinstance(source, World) else World(source)
        _seed_globals(0)
        adapter = self._setups[request["setup"]] = adapt(self._world, request["options"])
        return {"protocol": PROTOCOL, "closes": True, **describe(self._world, adapter)}

    def _advance(self, request: Message) -> Sequence[Message | None]:
        slot = self._slots.get(request["world"])
        if slot is not None and "actions" in request:
            _seed_globals(slot.seeds.getrandbits(32))
            return slot.adapter.step(request["actions"])
        if slot is None or slot.setup != request["setup"]:
            if slot is not None:
                self._slots.pop(request["world"]).adapter.close()
            # Which copy plays which episode varies, so all must be made alike.
            _seed_globals(0)
            slot = _Slot(
                request["setup"], self._setups[request["setup"]].another(), random.Random()
            )
            self._slots[request["world"]] = slot
        slot.seeds.seed(request["seed"])
        _seed_globals(slot.seeds.getrandbits(32))
        return slot.adapter.reset(request["seed"])


def _seed_globals(seed: int) -> None:
    """Worlds take turns in no fixed order, so none may go on from another's draws."""
    random.seed(seed)
    np.random.seed(seed)


def serve(load: Callable[[], Any]) -> None:
    """Answers requests until the input ends. `load` runs once prints can do no harm."""
    requests, replies = _take_standard_streams()
    # Ctrl-C reaches the jar too, which ends this process when it has finished writing.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, lines), daemon=True).start()
    session = _Session(load)
    for line in iter(lines.get, b""):
        request = json.loads(line)
        try:
            reply = to_json({"id": request["id"], **session.answer(request)})
        except Exception as fault:
            traceback.print_exc()
            # The jar ends this process as soon as it reads an error.
            session.close()
            reply = to_json({"id": request["id"], "error": _in_one_line(fault)})
        replies.write(reply.encode() + b"\n")
        replies.flush()
    session.close()


def _take_standard_streams() -> tuple[IO[bytes], IO[bytes]]:
    """Moves the descriptors themselves, because native code prints too."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return requests, replies


def _listen(requests: IO[bytes], lines: "queue.SimpleQueue[bytes]") -> None:
    """Also ends a process that is stuck in its environment after the jar was killed."""
    for line in requests:
        lines.put(line)
    lines.put(b"")
    time.sleep(_GRACE_SECONDS)
    os._exit(1)


def _in_one_line(fault: Exception) -> str:
    place = traceback.extract_tb(fault.__traceback__)[-1]
    ours = place.filename.startswith(os.path.dirname(__file__))
    where = "" if ours else f", in {place.name}, line {place.lineno}"
    return f"{type(fault).__name__}: {fault}{where}"
