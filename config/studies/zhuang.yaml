experiments:
  # Fig. 3 gives no size, density or a. These are ours.
  zhuang_mean_field:
    model: spin
    replicas: 10
    parameters:
      {scenario: uniform, length: 32, width: 32, avoidance: 1, start: aligned, warmup: 1000, steps: 1000}
    sweep:
      density: [0.8, 0.95]
      field: [0.02, 0.2, 0.6]
      temperature: {start: 0.2, stop: 3, step: 0.2}

  zhuang_transition:
    model: spin
    replicas: 4
    parameters:
      {scenario: uniform, length: 32, width: 32, field: 0, start: aligned, warmup: 1500, steps: 1000}
    cases:
      full: {density: 1, avoidance: 0}  # a has no effect on a full lattice
      rho90_a0: {density: 0.9, avoidance: 0}
      rho90_a1: {density: 0.9, avoidance: 1}
      rho90_a100: {density: 0.9, avoidance: 100}
      rho80_a0: {density: 0.8, avoidance: 0}
      rho80_a1: {density: 0.8, avoidance: 1}
      rho80_a100: {density: 0.8, avoidance: 100}
      rho98_a100: {density: 0.98, avoidance: 100}
    sweep:
      temperature: {start: 0.1, stop: 1.5, step: 0.1}
    phases:
      ordered: {mean_heading: {above: 0.5}}
      disordered: {}

  zhuang_spontaneous:
    model: spin
    replicas: 20
    parameters:
      {scenario: uniform, length: 32, width: 32, density: 0.9, avoidance: 1, field: 0, warmup: 3000, steps: 500}
    sweep:
      temperature: {start: 0.5, stop: 2.1, step: 0.2}

  zhuang_phases:
    model: spin
    replicas: 3
    parameters: {start: halves, warmup: 2500, steps: 500}
    sweep:
      temperature: [0.05, 0.1, 0.15, 0.2, 0.3, 0.5, 1, 1.5, 2, 2.5, 3]
      count: {start: 250, stop: 4500, step: 250}
    phases: &phases
      block: {mobility: {below: 0.3}}
      lanes: {lane_order: {above: 0.5}}
      normal: {}

  zhuang_block:
    model: spin
    replicas: 1
    parameters: {start: halves, count: 2500, temperature: 0.3, warmup: 0, steps: 1000}
    record: {series: 5, snapshots: 5}
    phases: *phases

  zhuang_normal:
    model: spin
    replicas: 1
    parameters: {start: halves, count: 1000, temperature: 1, warmup: 2500, steps: 500}
    record: {snapshots: 500}
    phases: *phases

  zhuang_lanes:
    model: spin
    replicas: 10
    parameters: {start: halves, count: 750, temperature: 0.1, warmup: 0, steps: 5000}
    record: {series: 20, snapshots: 20}
    phases: *phases

  zhuang_door:
    model: spin
    replicas: 40
    parameters: {scenario: egress, length: 50, width: 50, count: 500, temperature: 0.2, steps: 3000}
    sweep:
      door_width: {start: 1, stop: 10, step: 1}

  # The paper blames a lopsided queue on following, so f = 0 is the control.
  zhuang_queue:
    model: spin
    replicas: 40
    parameters:
      {scenario: egress, length: 50, width: 50, count: 500, temperature: 0.2, door_width: 2, steps: 1000}
    sweep:
      alignment: [0, 1, 2]
      avoidance: [1, 100]
    record: {snapshots: 10}

  # The rest try the values that the paper leaves unstated.
  zhuang_critical:
    model: spin
    parameters:
      {scenario: uniform, length: 32, width: 32, field: 0, start: aligned, warmup: 2000, steps: 1000}
    sweep:
      avoidance: [1, 100]
      density: [0.9, 0.95, 0.98, 0.99, 1]
    phases:
      ordered: {mean_heading: {above: 0.5}}
      disordered: {}
    locate: {along: temperature, between: [0.1, 1.5], phase: ordered, precision: 0.03, budget: 80, stationary: true}

  zhuang_spontaneous_choices:
    model: spin
    replicas: 16
    parameters: {scenario: uniform, length: 32, width: 32, field: 0, warmup: 3000, steps: 500}
    sweep:
      avoidance: [1, 100]
      density: [0.9, 0.99]
      temperature: [0.7, 2.1]

  zhuang_block_edge:
    model: spin
    parameters: {start: halves, warmup: 2500, steps: 500}
    sweep:
      temperature: [0.3, 0.6, 1, 1.5, 2, 2.5, 3]
    phases: *phases
    locate: {along: count, between: [1400, 4600], phase: block, precision: 12, budget: 100, stationary: true}

  zhuang_lanes_fullest:
    model: spin
    parameters: {start: halves, steps: 500}
    sweep:
      warmup: &waits [2500, 20000]
      temperature: [0.05, 0.1, 0.15]
    phases: *phases
    locate: {along: count, between: [200, 1800], phase: lanes, precision: 80, budget: 40, stationary: true}

  zhuang_lanes_hottest:
    model: spin
    parameters: {start: halves, steps: 500}
    sweep:
      warmup: *waits
      count: [250, 500]
    phases: *phases
    locate: {along: temperature, between: [0.05, 0.45], phase: lanes, precision: 0.01, budget: 40, stationary: true}

  zhuang_onset:
    model: spin
    replicas: 8
    parameters: {temperature: 0.1, warmup: 0, steps: 12000}
    sweep:
      start: [halves, random]
      count: [500, 750, 1000]
    record: {series: 10}

  zhuang_crowds:
    model: spin
    replicas: 40
    parameters: {scenario: egress, length: 50, width: 50, temperature: 0.2, steps: 3000}
    sweep:
      count: [50, 100, 250, 500]
      door_width: {start: 1, stop: 10, step: 1}
