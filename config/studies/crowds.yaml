# For each model, `trial` gives its scorecard and `fit` its preset. `score` is that fit's table at the
# defaults, and the other experiments give its curves. They run at the defaults or, with a preset's
# name in theirs, at that preset. Widths in cells and intervals in steps suit the preset's scale.
experiments:
  crowds_tasep_fit:
    model: tasep
    replicas: 8
    parameters: &ring {length: 200, warmup: 5000, steps: 5000}
    calibrate:
      targets: corridors
      free: {hop_probability: [0.2, 0.95], metres: &cell [0.3, 0.6], seconds: [0.04, 0.5]}
  crowds_tasep_score: &score {model: tasep, replicas: 4, parameters: *ring, calibrate: {targets: corridors}}
  crowds_tasep_one: &tasep
    model: tasep
    replicas: 6
    parameters: {<<: *ring, right_fraction: 1}
    sweep: &cells
      density: [0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.6, 0.7, 0.8, 0.9, 1]
  crowds_tasep_two: {<<: *tasep, parameters: {<<: *ring, right_fraction: 0.5}}
  crowds_tasep_calibrated_one: {<<: *tasep, parameters: {<<: *ring, preset: calibrated, right_fraction: 1}}
  crowds_tasep_calibrated_two: {<<: *tasep, parameters: {<<: *ring, preset: calibrated, right_fraction: 0.5}}

  crowds_spin_fit:
    model: spin
    replicas: 8
    parameters: &spin_fit {length: 40, warmup: 1000, steps: 500}
    calibrate:
      <<: &with_lanes {targets: corridors, weights: {lane_order: 0.1}}
      free: {temperature: [0.1, 1.5], avoidance: [0.1, 100], alignment: [0, 1], metres: *cell, seconds: [0.04, 0.5]}
  crowds_spin_score: {<<: *score, model: spin, parameters: *spin_fit}
  crowds_spin_one: &spin
    model: spin
    replicas: 6
    parameters: &spin_one {scenario: uniform, length: 50, width: 9, warmup: 1000, steps: 1000}
    sweep: *cells
  crowds_spin_two: {<<: *spin, parameters: {<<: *spin_one, scenario: counterflow}}
  crowds_spin_file:
    <<: *spin
    parameters: &spin_file {scenario: uniform, dimensions: 1, length: 100, start: aligned, warmup: 1000, steps: 1000}
  crowds_spin_door:
    <<: *spin
    parameters: &spin_door {scenario: egress, length: 25, width: 25, count: 200, steps: 20000}
    sweep: &door_cells {door_width: [1, 2, 3, 4, 6, 8]}
  crowds_spin_calibrated_one: {<<: *spin, parameters: {<<: *spin_one, preset: calibrated}}
  crowds_spin_calibrated_two:
    <<: *spin
    parameters: {preset: calibrated, scenario: counterflow, length: 50, warmup: 1000, steps: 1000}
    cases: {usual: {width: 9}, narrow: {width: 4}, wide: {width: 10}}
  crowds_spin_calibrated_file: {<<: *spin, parameters: {<<: *spin_file, preset: calibrated}}
  crowds_spin_calibrated_door: {<<: *spin, parameters: {<<: *spin_door, preset: calibrated}, sweep: *door_cells}

  crowds_floor_field_fit:
    model: floor_field
    replicas: 8
    parameters: &field_fit {length: 40, warmup: 500, steps: 500}
    calibrate:
      <<: *with_lanes
      budget: 800
      free:
        bias: [1, 5000]
        k_d: [0, 6]
        friction: [0, 0.9]
        swap: [0, 1]
        anticipation: [0, 6]
        metres: *cell
        seconds: [0.1, 0.5]
  crowds_floor_field_score: {<<: *score, model: floor_field, parameters: *field_fit}
  crowds_floor_field_one: &field
    model: floor_field
    replicas: 6
    parameters: &field_one {length: 50, width: 9, right_fraction: 1, warmup: 1000, steps: 500}
    sweep: *cells
  crowds_floor_field_two: {<<: *field, parameters: {<<: *field_one, right_fraction: 0.5}}
  crowds_floor_field_file: {<<: *field, parameters: &field_file {<<: *field_one, length: 100, width: 1}}
  crowds_floor_field_door: {<<: *field, parameters: &field_door {map: room, count: 200, steps: 20000}, sweep: *door_cells}
  crowds_floor_field_calibrated_one: {<<: *field, parameters: {<<: *field_one, preset: calibrated, width: 8}}
  crowds_floor_field_calibrated_two:
    <<: *field
    parameters: {preset: calibrated, length: 50, warmup: 1000, steps: 500}
    cases: {usual: {width: 8}, narrow: {width: 4}, wide: {width: 8}}
  crowds_floor_field_calibrated_file: {<<: *field, parameters: {<<: *field_file, preset: calibrated}}
  crowds_floor_field_calibrated_door: {<<: *field, parameters: {<<: *field_door, preset: calibrated}, sweep: *door_cells}
  crowds_floor_field_calibrated_replay: &replay
    model: floor_field
    replicas: 4
    parameters: {preset: calibrated, scene: open_corridor, duration: 200}
    record: {snapshots: 1}
    cases:
      uo-050-180-180: {entrance: 0.5, corridor: 1.8, outlet: 1.8, people: 61}
      uo-100-180-180: {entrance: 1, corridor: 1.8, outlet: 1.8, people: 121}
      uo-145-180-180: {entrance: 1.45, corridor: 1.8, outlet: 1.8, people: 175}
      uo-180-180-120: {entrance: 1.8, corridor: 1.8, outlet: 1.2, people: 170}
      uo-180-180-070: {entrance: 1.8, corridor: 1.8, outlet: 0.7, people: 148}

  crowds_optimal_velocity_fit:
    model: optimal_velocity
    replicas: 8
    parameters: &box {warmup: 3000, steps: 1000}
    calibrate:
      <<: *with_lanes
      free: {sensitivity: [1, 6], desired_speed: [1, 2.5], metres: [0.4, 1.4], seconds: [0.2, 1.6]}
  crowds_optimal_velocity_score: {<<: *score, model: optimal_velocity, parameters: *box}
  crowds_optimal_velocity_one: &particles
    model: optimal_velocity
    replicas: 3
    parameters: &particles_one {right_fraction: 1, warmup: 4000, steps: 2000}
    sweep:
      spacing: [0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.35, 1.5, 1.75, 2, 3]
  crowds_optimal_velocity_two: {<<: *particles, parameters: &particles_two {<<: *particles_one, right_fraction: 0.5}}
  crowds_optimal_velocity_calibrated_one: {<<: *particles, parameters: {<<: *particles_one, preset: calibrated}}
  crowds_optimal_velocity_calibrated_two: {<<: *particles, parameters: {<<: *particles_two, preset: calibrated}}

  # The walkers are fitted in 16 m for 40 s after 40 s, and their curves are run in 20 m for 60 s
  # after 30 s. Flows do not determine the spread of speeds or the noise, so those are fixed.
  # A body must fit through the entrance of 0.5 m that real people took.
  crowds_collision_free_speed_fit:
    model: collision_free_speed
    replicas: 8
    parameters: &walkers_fit
      <<: &corridor {length: 16, warmup_time: 40, duration: 40}
      dt: 0.04
      speed_spread: 0.15
      noise: 0.2
    calibrate:
      <<: *with_lanes
      budget: 400
      free: &gaps
        desired_speed: [1.2, 1.8]
        radius: [0.12, 0.22]
        time_gap: [0.3, 1.2]
        repulsion_range: [0.03, 0.25]
        keep_right: [0, 1]
  crowds_collision_free_speed_score: {<<: *score, model: collision_free_speed, parameters: *corridor}
  crowds_collision_free_speed_one: &one
    model: collision_free_speed
    replicas: 4
    parameters: {width: 3.6, right_fraction: 1}
    sweep: {density: [0.1, 0.4, 0.7, 1, 1.3, 1.6, 1.9, 2.2, 2.4, 2.6]}
  crowds_collision_free_speed_two: &two {<<: *one, parameters: {width: 3.6}}
  crowds_collision_free_speed_file: &file
    <<: *one
    parameters: &in_file {length: 26, width: 0.6, right_fraction: 1}  # 0.2 m wider than a body
    sweep: {count: [4, 14, 18, 22, 26, 30, 36, 42]}
  crowds_collision_free_speed_door: &door
    <<: *one
    parameters: &room {scene: bottleneck, duration: 300}
    sweep: {door: [0.8, 1.1, 1.6, 1.9, 2.4, 2.8]}
  crowds_collision_free_speed_calibrated_one: &fitted_one
    <<: *one
    parameters: {preset: calibrated, width: 3.6, right_fraction: 1}
  crowds_collision_free_speed_calibrated_two: &fitted_two
    <<: *one
    parameters: {preset: calibrated}
    cases: {usual: {width: 3.6}, narrow: {width: 1.8}, wide: {width: 4}}
  crowds_collision_free_speed_calibrated_file: {<<: *file, parameters: {<<: *in_file, preset: calibrated, width: 0.55}}
  crowds_collision_free_speed_calibrated_door: &fitted_door {<<: *door, parameters: {<<: *room, preset: calibrated}}
  crowds_collision_free_speed_calibrated_replay: {<<: *replay, model: collision_free_speed, record: {snapshots: 8}}

  crowds_anticipation_velocity_fit:
    model: anticipation_velocity
    replicas: 8
    parameters: {<<: *walkers_fit, wall_buffer: 0}
    calibrate: {<<: *with_lanes, free: {<<: *gaps, anticipation_time: [0, 1.5]}}
  crowds_anticipation_velocity_score: {<<: *score, model: anticipation_velocity, parameters: *corridor}
  crowds_anticipation_velocity_one: {<<: *one, model: anticipation_velocity}
  crowds_anticipation_velocity_two: {<<: *two, model: anticipation_velocity}
  crowds_anticipation_velocity_file: {<<: *file, model: anticipation_velocity, parameters: {<<: *in_file, width: 0.62}}
  crowds_anticipation_velocity_door: {<<: *door, model: anticipation_velocity}
  crowds_anticipation_velocity_calibrated_one: {<<: *fitted_one, model: anticipation_velocity}
  crowds_anticipation_velocity_calibrated_two: {<<: *fitted_two, model: anticipation_velocity}
  crowds_anticipation_velocity_calibrated_file: {<<: *file, model: anticipation_velocity, parameters: {<<: *in_file, preset: calibrated, width: 0.53}}
  crowds_anticipation_velocity_calibrated_door: {<<: *fitted_door, model: anticipation_velocity}
  crowds_anticipation_velocity_calibrated_replay: {<<: *replay, model: anticipation_velocity, record: {snapshots: 8}}

  crowds_social_force_fit:
    model: social_force
    replicas: 8
    parameters: {<<: *walkers_fit, dt: 0.015}
    calibrate:
      <<: *with_lanes
      budget: 200
      free: {desired_speed: [0.6, 1.8], radius: [0.15, 0.24], repulsion: [200, 4000], reaction_time: [0.2, 2], keep_right: [0, 1]}
  crowds_social_force_score: {<<: *score, model: social_force, parameters: *corridor}
  crowds_social_force_one: {<<: *one, model: social_force}
  crowds_social_force_two: {<<: *two, model: social_force}
  crowds_social_force_file: {<<: *file, model: social_force, parameters: {<<: *in_file, width: 0.8}}
  crowds_social_force_door: {<<: *door, model: social_force}
  crowds_social_force_calibrated_one: {<<: *fitted_one, model: social_force}
  crowds_social_force_calibrated_two: {<<: *fitted_two, model: social_force}
  crowds_social_force_calibrated_file: {<<: *file, model: social_force, parameters: {<<: *in_file, preset: calibrated, width: 0.63}}
  crowds_social_force_calibrated_door: {<<: *fitted_door, model: social_force}
  crowds_social_force_calibrated_replay: {<<: *replay, model: social_force, record: {snapshots: 20}}

  crowds_power_law_fit:
    model: power_law
    replicas: 8
    parameters: {<<: *walkers_fit, dt: 0.02}
    calibrate:
      <<: *with_lanes
      budget: 200
      free: {desired_speed: [0.6, 1.8], radius: [0.12, 0.24], strength: [0.1, 4], reaction_time: [0.2, 2], keep_right: [0, 1]}

  crowds_tasep_trial: {model: tasep, trial: {}, parameters: *ring}
  crowds_tasep_calibrated_trial: {model: tasep, trial: {}, parameters: {<<: *ring, preset: calibrated}}
  crowds_spin_trial: {model: spin, trial: {}, parameters: *spin_fit}
  crowds_spin_calibrated_trial: {model: spin, trial: {}, parameters: {<<: *spin_fit, preset: calibrated}}
  crowds_floor_field_trial: {model: floor_field, trial: {}, parameters: *field_fit}
  crowds_floor_field_calibrated_trial: {model: floor_field, trial: {}, parameters: {<<: *field_fit, preset: calibrated}}
  crowds_optimal_velocity_trial: {model: optimal_velocity, trial: {}, parameters: *box}
  crowds_optimal_velocity_calibrated_trial: {model: optimal_velocity, trial: {}, parameters: {<<: *box, preset: calibrated}}
  crowds_collision_free_speed_trial: {model: collision_free_speed, trial: {}}
  crowds_collision_free_speed_calibrated_trial: {model: collision_free_speed, trial: {}, parameters: {preset: calibrated}}
  crowds_anticipation_velocity_trial: {model: anticipation_velocity, trial: {}}
  crowds_anticipation_velocity_calibrated_trial: {model: anticipation_velocity, trial: {}, parameters: {preset: calibrated}}
  crowds_social_force_trial: {model: social_force, trial: {}}
  crowds_social_force_calibrated_trial: {model: social_force, trial: {}, parameters: {preset: calibrated}}
  crowds_power_law_trial: {model: power_law, trial: {}}
  crowds_power_law_calibrated_trial: {model: power_law, trial: {}, parameters: {preset: calibrated}}
  crowds_collision_free_speed_general_trial: {model: collision_free_speed, trial: {}, parameters: {preset: general}}

  # The fixed values and the bounds come from trying out forms of the model. With stronger walls, two
  # walkers can wedge each other in the gate. The densest open two-way run jams at all values, so its
  # case counts little, and the only fitted T-junction counts twice.
  crowds_collision_free_speed_general_fit:
    model: collision_free_speed
    replicas: 4
    parameters: {dt: 0.04, radius: 0.13, creep: 0.1, wall_repulsion: 1}
    calibrate:
      targets: trial
      weights: {two_way: 0.01, t_junction: 2, lane_order: 0.1}
      budget: 420
      free:
        desired_speed: [1.45, 1.75]
        speed_spread: [0.2, 0.34]
        time_gap: [0.76, 1]
        buffer: [0.11, 0.19]
        eagerness: [1, 6]
        repulsion: [2.2, 4.4]
        repulsion_range: [0.19, 0.31]
        rear_weight: [0.5, 0.85]
        wall_shyness: [0.8, 2.8]
        corner_shyness: [4, 8]
        keep_right: [0.3, 0.65]
        noise: [0.18, 0.4]
