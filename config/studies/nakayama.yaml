# 140 particles and dt = 0.05 throughout, unless a case says otherwise.
experiments:
  nakayama_one_way:
    model: optimal_velocity
    replicas: 8
    parameters: {warmup: 0, steps: 40000}
    cases:
      stable: {spacing: 1.2, sensitivity: 2, noise: 0.2}
      P1: {spacing: 1.06, sensitivity: 3}
      P2: {spacing: 1.3, sensitivity: 0.5}
      P3: {spacing: 1, sensitivity: 3}
      P4: {spacing: 0.5, sensitivity: 1}
      P1_full: {spacing: 1.06, sensitivity: 3, cutoff: 3.3}
      P3_full: {spacing: 1, sensitivity: 3, cutoff: 3.3}
      P4_full: {spacing: 0.5, sensitivity: 1, cutoff: 2.4}  # the most that its box allows
    record: {series: 400, snapshots: 400}

  nakayama_large_box:
    model: optimal_velocity
    replicas: 4
    parameters: {columns: 24, rows: 20, spacing: 1.06, sensitivity: 3, warmup: 50000, steps: 10000}

  nakayama_counter:
    model: optimal_velocity
    replicas: 20
    parameters: {right_fraction: 0.5, warmup: 16000, steps: 4000}
    cases:
      P5: {spacing: 2, sensitivity: 1}
      P6: &P6 {spacing: 1.2, sensitivity: 2}
      P7: &P7 {spacing: 1.24, sensitivity: 1}
      P8: &P8 {spacing: 1.04, sensitivity: 3}
    record: {snapshots: 4000}
    phases: &phases
      block: {mobility: {below: 0.3}}
      lanes: {lane_order: {above: 0.5}}
      flowing: {}

  # The paper gives no V0. The default, 1.5, was chosen to fit; this shows what others give.
  nakayama_desired_speed:
    model: optimal_velocity
    replicas: 6
    parameters: {right_fraction: 0.5, warmup: 16000, steps: 4000}
    cases: {P6: *P6, P7: *P7, P8: *P8}
    sweep:
      desired_speed: {start: 1.1, stop: 1.9, step: 0.1}
    phases: *phases

  nakayama_one_way_map:
    model: optimal_velocity
    replicas: 3
    parameters: {warmup: 26000, steps: 4000}
    sweep: &plane
      sensitivity: {start: 0.5, stop: 3, step: 0.5}
      spacing: [0.9, 1, 1.06, 1.12, 1.18, 1.24, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8]
    phases:
      homogeneous: {velocity_spread: {below: 0.002}}
      irregular: {}

  nakayama_counter_map:
    model: optimal_velocity
    replicas: 4
    parameters: {right_fraction: 0.5, warmup: 16000, steps: 4000}
    sweep: *plane
    phases: *phases

  nakayama_movie:
    model: optimal_velocity
    replicas: 1
    parameters: {<<: *P6, right_fraction: 0.5, warmup: 0, steps: 1490}
    record: {snapshots: 10}
