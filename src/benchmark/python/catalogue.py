"""Every workload, by the name that the command line and pymdp's workers know it by."""

from generated import KINDS, drawn
from workloads import WORKLOADS, Workload

NAMED = WORKLOADS | KINDS
GENERATED = "generated-"


def find(name: str) -> Workload:
    return drawn(int(name.removeprefix(GENERATED))) if name.startswith(GENERATED) else NAMED[name]
