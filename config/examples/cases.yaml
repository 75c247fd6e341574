# yaml-language-server: $schema=../schema.json
# Named sets of parameters in place of a grid, with time series and an animation.
studies: []
experiments:
  lanes_or_block:
    model: optimal_velocity
    replicas: 4
    parameters: {right_fraction: 0.5, warmup: 0, steps: 6000}
    cases:
      alert: {spacing: 1.2, sensitivity: 2}
      sluggish: {spacing: 1.24, sensitivity: 1}
    record: {series: 100, snapshots: 50}  # intervals in steps
