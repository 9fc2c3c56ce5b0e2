"""The environment of protocol.txt: it has masks, a time limit and a published model."""

import gymnasium
from gymnasium.spaces import Discrete

import umwelt


class Corridor(gymnasium.Env):
    observation_space = Discrete(3)
    action_space = Discrete(3)
    initial_state_distrib = (1.0, 0.0, 0.0)
    P = {
        s: {a: [(1.0, n, float(n == 2), n == 2)] for a in range(3) for n in [min(2, s + a)]}
        for s in range(3)
    }

    def reset(self, *, seed=None, options=None):
        self.s = self.moves = 0
        return 0, {"action_mask": [1, 1, 0]}

    def step(self, action):
        _, self.s, reward, over = self.P[self.s][action][0]
        self.moves += 1
        return self.s, reward, over, self.moves == 2, {"action_mask": [1, 1, self.s]}


world = umwelt.World(Corridor, rewards=[1], measures=["absent"], model="published")
