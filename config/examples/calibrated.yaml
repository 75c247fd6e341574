# yaml-language-server: $schema=../schema.json
# Each model as the study crowds calibrates it; docs/crowds.md says how far to trust it. Add your
# own measurements, and the curves are drawn over them at each experiment's scale.
studies: []
# measurements:
#   mine: {density_speed: my_corridor.csv}
experiments:
  floor_field_calibrated:
    model: floor_field
    replicas: 6
    parameters: {length: 50, width: 9, bias: 1, swap: 0.4, warmup: 1000, steps: 500}
    scale: {metres: 0.53, seconds: 0.315}
    cases: &ways
      one-way: {right_fraction: 1}
      two-way: {right_fraction: 0.5}
    sweep: &densities
      density: {start: 0.05, stop: 0.9, step: 0.05}

  tasep_calibrated:
    model: tasep
    replicas: 6
    parameters: {length: 200, hop_probability: 0.45, warmup: 10000, steps: 10000}
    scale: {metres: 0.55, seconds: 0.138}
    cases: *ways
    sweep: *densities

  # These two lock up in counterflow where real crowds do not.
  spin_calibrated:
    model: spin
    replicas: 6
    parameters: {length: 50, width: 9, temperature: 1, avoidance: 100, alignment: 0}
    scale: {metres: 0.54, seconds: 0.164}
    cases:
      one-way: {scenario: uniform}
      two-way: {scenario: counterflow}
    sweep: *densities

  optimal_velocity_calibrated:
    model: optimal_velocity
    replicas: 3
    parameters: {sensitivity: 4, desired_speed: 1.5, warmup: 4000, steps: 2000}
    scale: {metres: 0.68, seconds: 0.75}
    cases: *ways
    sweep:
      spacing: [0.9, 1, 1.1, 1.2, 1.35, 1.5, 2, 3]
