experiments:
  okamoto_space_time:
    model: tasep
    replicas: 40
    parameters: {length: 100, n_right: 35, n_left: 35, start: blocks, warmup: 19900, steps: 100}
    sweep:
      hop_probability: [0.2, 0.5, 0.8]
    record: {snapshots: 1}

  # The paper gives no q for Fig. 4, so it is drawn for the three of Fig. 3.
  okamoto_four_cells:
    model: tasep
    replicas: 64
    parameters: {length: 4, warmup: 1000, steps: 20000}
    cases:
      R0L0: {n_right: 0, n_left: 0}
      R1L0: {n_right: 1, n_left: 0}
      R0L1: {n_right: 0, n_left: 1}
      R2L0: {n_right: 2, n_left: 0}
      R1L1: {n_right: 1, n_left: 1}
      R0L2: {n_right: 0, n_left: 2}
      R3L0: {n_right: 3, n_left: 0}
      R2L1: {n_right: 2, n_left: 1}
      R1L2: {n_right: 1, n_left: 2}
      R0L3: {n_right: 0, n_left: 3}
      R4L0: {n_right: 4, n_left: 0}
      R3L1: {n_right: 3, n_left: 1}
      R2L2: {n_right: 2, n_left: 2}
      R1L3: {n_right: 1, n_left: 3}
      R0L4: {n_right: 0, n_left: 4}
    sweep:
      hop_probability: [0.2, 0.5, 0.8]
