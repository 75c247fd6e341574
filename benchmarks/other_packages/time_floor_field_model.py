"""One group walks to one end of a 25 x 50 room; the package has no periodic counterflow."""

import time

import numpy as np
from FloorFieldModel import FloorFieldModel

room = np.pad(np.zeros((25, 50), np.int8), 1, constant_values=2)
room[1:-1, -1] = 3
np.save("room.npy", room)
updates = taken = 0
for _ in range(10):
    model = FloorFieldModel(Map="room.npy")
    model.params(N=250, k_S=2.5, k_D=3, d="Moore")
    model.save_state = lambda: None  # it would write every step to SQLite
    started = time.perf_counter()
    for _ in range(20):
        updates += len(model.positions)
        model.update_step()
    taken += time.perf_counter() - started
print(f"FloorFieldModel: {updates / taken / 1e3:.0f} k pedestrian updates/s")
