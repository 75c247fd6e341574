# The grids that calibration chooses from. Corridors are 9 x 50 cells: 3.6 x 20 m at 0.4 m a cell.
experiments:
  crowds_tasep_one: &tasep
    model: tasep
    replicas: 8
    parameters: {length: 200, right_fraction: 1, warmup: 10000, steps: 10000}
    sweep:
      hop_probability: {start: 0.2, stop: 0.95, step: 0.05}
      density: &densities [0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.6, 0.7, 0.8, 0.9, 1]
  crowds_tasep_two:
    <<: *tasep
    parameters: {length: 200, right_fraction: 0.5, warmup: 10000, steps: 10000}

  crowds_spin_one: &spin
    model: spin
    replicas: 6
    parameters: {scenario: uniform, length: 50, width: 9, warmup: 1000, steps: 1000}
    sweep:
      <<: &spin_grid {temperature: [0.1, 0.3, 0.6, 1], avoidance: [0, 1, 100], alignment: [0, 0.3, 1]}
      density: *densities
  crowds_spin_two:
    <<: *spin
    parameters: {scenario: counterflow, length: 50, width: 9, warmup: 1000, steps: 1000}
  crowds_spin_file:
    <<: *spin
    parameters: {scenario: uniform, dimensions: 1, length: 100, start: aligned, warmup: 1000, steps: 1000}
  crowds_spin_door:
    <<: *spin
    parameters: {scenario: egress, length: 25, width: 25, count: 200, steps: 20000}
    sweep: {<<: *spin_grid, door_width: &doors [1, 2, 3, 4, 6, 8]}

  # Swapping and anticipation act only between opposing pedestrians.
  crowds_floor_field_one: &floor_field
    model: floor_field
    replicas: 6
    parameters: {length: 50, width: 9, right_fraction: 1, warmup: 1000, steps: 500}
    sweep:
      <<: &field_grid {bias: [1, 10, 5000], friction: [0, 0.3, 0.6, 0.9]}
      density: *densities
  crowds_floor_field_two:
    <<: *floor_field
    parameters: {length: 50, width: 9, warmup: 1000, steps: 500}
    sweep:
      <<: *field_grid
      swap: [0, 0.2, 0.4, 0.6, 0.8, 1]
      anticipation: [0, 2]
      density: *densities
  crowds_floor_field_file:
    <<: *floor_field
    parameters: {length: 100, width: 1, right_fraction: 1, warmup: 1000, steps: 500}
  crowds_floor_field_door:
    <<: *floor_field
    parameters: {map: room, count: 200, steps: 20000}
    sweep: {<<: *field_grid, door_width: *doors}

  crowds_optimal_velocity_one: &optimal_velocity
    model: optimal_velocity
    replicas: 3
    parameters: {right_fraction: 1, warmup: 4000, steps: 2000}
    sweep:
      sensitivity: [1, 2, 4]
      desired_speed: [1, 1.25, 1.5, 2]
      spacing: [0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.35, 1.5, 1.75, 2, 3]
  crowds_optimal_velocity_two:
    <<: *optimal_velocity
    parameters: {right_fraction: 0.5, warmup: 4000, steps: 2000}
