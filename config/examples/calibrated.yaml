# yaml-language-server: $schema=../schema.json
# Models with the values that the study crowds fits; docs/crowds.md says how far to trust each. Add
# your own measurements, and the curves are drawn over them in metres and seconds.
studies: []
# measurements:
#   mine: {density_speed: my_corridor.csv}
experiments:
  collision_free_speed_calibrated:
    model: collision_free_speed
    replicas: 4
    parameters: {preset: calibrated, width: 3.6}
    cases: &ways
      one-way: {right_fraction: 1}
      two-way: {right_fraction: 0.5}
    sweep:
      density: {start: 0.2, stop: 2.6, step: 0.4}

  floor_field_calibrated:
    model: floor_field
    replicas: 6
    parameters: {preset: calibrated, length: 50, width: 8, warmup: 1000, steps: 500}
    cases: *ways
    sweep: &densities
      density: {start: 0.05, stop: 0.9, step: 0.05}

  tasep_calibrated:
    model: tasep
    replicas: 6
    parameters: {preset: calibrated, length: 200, warmup: 10000, steps: 10000}
    cases: *ways
    sweep: *densities

  # These two are far from real crowds even at their best fit.
  spin_calibrated:
    model: spin
    replicas: 6
    parameters: {preset: calibrated, length: 50, width: 9}
    cases:
      one-way: {scenario: uniform}
      two-way: {scenario: counterflow}
    sweep: *densities

  optimal_velocity_calibrated:
    model: optimal_velocity
    replicas: 3
    parameters: {preset: calibrated, warmup: 4000, steps: 2000}
    cases: *ways
    sweep:
      spacing: [0.9, 1, 1.1, 1.2, 1.35, 1.5, 2, 3]
