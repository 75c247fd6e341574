experiments:
  # Each mode is among the fastest of its point, so that rounding errors cannot outgrow it.
  modes_single:
    model: optimal_velocity
    replicas: 1
    parameters: {columns: 24, rows: 20, noise: 0, wave_amplitude: 1.0e-7, warmup: 0, steps: 8000}
    cases:
      P1_along: {spacing: 1.06, sensitivity: 3, wave_x: 4, steps: 80000}
      P2_along: {spacing: 1.3, sensitivity: 0.5, wave_x: 3}
      P2_oblique: {spacing: 1.3, sensitivity: 0.5, wave_x: 4, wave_y: 1}
      P3_across: {spacing: 1, sensitivity: 3, wave_x: 0, wave_y: 19, steps: 2000}
      P3_oblique: {spacing: 1, sensitivity: 3, wave_x: 5, wave_y: 9, steps: 2000}
      P7_along: {spacing: 1.24, sensitivity: 1, wave_x: 2}
      full_sum: {spacing: 1, sensitivity: 1.5, cutoff: 3.3, wave_x: 5, wave_y: 14}
    record: {series: 20}

  modes_counterflow:
    model: optimal_velocity
    replicas: 4
    parameters: {right_fraction: 0.5, warmup: 16000, steps: 4000}
    sweep:
      sensitivity: [1, 3]
      desired_speed: {start: 1, stop: 2, step: 0.125}
      spacing: {start: 0.8, stop: 1.7, step: 0.1}
    phases:
      block: {mobility: {below: 0.3}}
      lanes: {lane_order: {above: 0.5}}
      flowing: {}
