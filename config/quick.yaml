# Every rule at toy size, to check an installation. This is not the reproduction.
#   snakemake --cores 2 --configfile config/quick.yaml
studies: [zhuang, okamoto, nakayama, nunes, overview, rings, modes, transitions, venues, crowds, verification]

experiments:
  quick_sweep:
    model: floor_field
    replicas: 3
    parameters: {length: 20, width: 10, warmup: 100, steps: 100}
    sweep:
      density: [0.1, 0.3, 0.5]
      bias: [1, 5000]

overrides:
  overview_tasep: &glance {replicas: 2, parameters: {warmup: 100, steps: 100}}
  overview_spin: *glance
  overview_optimal_velocity: *glance
  overview_floor_field: *glance

  okamoto_space_time: {replicas: 3, parameters: {warmup: 500}}
  okamoto_four_cells: {replicas: 16, parameters: {steps: 1000}}

  nunes_density: &short {replicas: 2, parameters: {warmup: 100, steps: 100}}
  nunes_bias: *short
  nunes_flux: *short
  nunes_width: *short
  nunes_length: *short
  nunes_program_density: *short
  nunes_program_bias: *short
  nunes_program_flux: *short
  nunes_program_width: *short
  nunes_program_length: *short
  nunes_program_bias_early: {replicas: 2, sweep: {warmup: [20, 50]}}
  nunes_program_density_readings: {replicas: 2}
  nunes_jam: &rough {parameters: {warmup: 100, steps: 100}, locate: {budget: 24}}
  nunes_program_jam: *rough
  nunes_time: &early {replicas: 2, parameters: {steps: 200}}
  nunes_program_time: *early

  zhuang_mean_field: &small {replicas: 2, parameters: {length: 12, width: 12, warmup: 100, steps: 100}}
  zhuang_transition: *small
  zhuang_spontaneous: *small
  zhuang_phases:
    replicas: 2
    parameters: {length: 30, width: 30, warmup: 300, steps: 100}
    sweep: {count: [40, 100, 200, 300, 450, 600], temperature: [0.05, 0.2, 0.5, 1]}
  zhuang_block: {parameters: {length: 30, width: 30, count: 400, steps: 200}}
  zhuang_normal: {parameters: {length: 30, width: 30, count: 100, warmup: 100}}
  zhuang_lanes: {replicas: 2, parameters: {length: 30, width: 30, count: 100, steps: 600}}
  zhuang_door: &room {replicas: 3, parameters: {length: 20, width: 20, count: 80, steps: 300}}
  zhuang_queue: *room
  zhuang_crowds: {replicas: 3, parameters: {length: 20, width: 20, steps: 300}, sweep: {count: [20, 80]}}
  zhuang_critical:
    parameters: {warmup: 100, steps: 100}
    cases:
      small: {length: 8, width: 8, avoidance: 100}
      medium: {length: 12, width: 12, avoidance: 100}
      large: {length: 16, width: 16, avoidance: 100}
      weak: {length: 12, width: 12, avoidance: 1}
    locate: {budget: 24}
  zhuang_spontaneous_choices: *small
  zhuang_block_edge: &edge
    parameters: {length: 30, width: 30, warmup: 300, steps: 100}
    locate: {between: [50, 800], budget: 24}
  zhuang_block_onset: *edge
  zhuang_lanes_fullest:
    parameters: &little {length: 30, width: 30, steps: 100}
    sweep: {warmup: [300, 600]}
    locate: {between: [20, 400], budget: 24}
  zhuang_lanes_hottest: {parameters: *little, sweep: {warmup: [300, 600], count: [30, 60]}, locate: {budget: 24}}
  zhuang_onset:
    replicas: 2
    parameters: {length: 30, width: 30, steps: 600}
    cases: &starts
      random: {start: random, count: 100}
      fewer: {start: halves, count: 50}
      halves: {start: halves, count: 100}
  zhuang_meeting: {replicas: 2, parameters: {length: 30, width: 30, steps: 30}, cases: *starts}

  nakayama_one_way: {replicas: 2, parameters: {steps: 1600}}
  nakayama_large_box: &brief {replicas: 2, parameters: {warmup: 400, steps: 200}}
  nakayama_counter: {<<: *brief, record: {snapshots: 200}}
  nakayama_desired_speed: *brief
  nakayama_one_way_map: *brief
  nakayama_counter_map: *brief
  nakayama_relaxed: {<<: *brief, record: {snapshots: 200}}
  nakayama_choices: *brief
  nakayama_edge_readings: *brief
  nakayama_onset: {replicas: 2, parameters: {steps: 600}}
  nakayama_block_edge: {parameters: {warmup: 400, steps: 200}, locate: {budget: 24}}

  rings_convergence: {replicas: 4, parameters: {warmup: 500, steps: 500}, sweep: {length: [4, 8, 16, 32]}}
  rings_inversion: {replicas: 2, parameters: {length: 40, warmup: 200, steps: 200}}

  modes_counterflow: *brief

  transitions_full: &hasty {replicas: 3, parameters: {warmup: 50, steps: 150}}
  transitions_diluted: {<<: *hasty, sweep: {avoidance: [0, 1], density: [0.8, 0.9]}}
  transitions_waiting: {replicas: 3, parameters: {steps: 500}}

  venues_swap: *short
  venues_anticipation: *short
  venues_pillar: &busy {<<: *short, record: {snapshots: 100}}
  venues_junction: *busy
  venues_room: &few {replicas: 2, parameters: {count: 40}}
  venues_spin_room: *few

  crowds_tasep_fit: &rough_fit {replicas: 2, parameters: {warmup: 20, steps: 30}, calibrate: {budget: 24}}
  crowds_tasep_score: &rough_score {replicas: 2, parameters: {warmup: 20, steps: 30}}
  crowds_tasep_one: &coarse {<<: *short, sweep: {density: [0.02, 0.2, 0.4, 0.7, 1]}}
  crowds_tasep_two: *coarse
  crowds_tasep_calibrated_one: *coarse
  crowds_tasep_calibrated_two: *coarse
  crowds_spin_fit: *rough_fit
  crowds_spin_score: *rough_score
  crowds_spin_one: *coarse
  crowds_spin_two: *coarse
  crowds_spin_file: *coarse
  crowds_spin_door: *few
  crowds_spin_calibrated_one: *coarse
  crowds_spin_calibrated_two: *coarse
  crowds_spin_calibrated_file: *coarse
  crowds_spin_calibrated_door: *few
  crowds_floor_field_fit: *rough_fit
  crowds_floor_field_score: *rough_score
  crowds_floor_field_one: *coarse
  crowds_floor_field_two: *coarse
  crowds_floor_field_file: *coarse
  crowds_floor_field_door: *few
  crowds_floor_field_calibrated_one: *coarse
  crowds_floor_field_calibrated_two: *coarse
  crowds_floor_field_calibrated_file: *coarse
  crowds_floor_field_calibrated_door: *few
  crowds_floor_field_calibrated_replay: &replayed {replicas: 2, parameters: {demand: 0.15, duration: 30}}
  crowds_optimal_velocity_fit: *rough_fit
  crowds_optimal_velocity_score: *rough_score
  crowds_optimal_velocity_one: *brief
  crowds_optimal_velocity_two: *brief
  crowds_optimal_velocity_calibrated_one: *brief
  crowds_optimal_velocity_calibrated_two: *brief
  crowds_collision_free_speed_fit: &stroll_fit {replicas: 2, parameters: &stroll {length: 7, warmup_time: 0, duration: 0.6}, calibrate: {budget: 24}}
  crowds_collision_free_speed_score: &stroll_score {replicas: 2, parameters: *stroll}
  crowds_collision_free_speed_one: &strolling {replicas: 2, parameters: {length: 8, warmup_time: 2, duration: 2}, sweep: {density: [0.4, 1.3, 2.2]}}
  crowds_collision_free_speed_two: *strolling
  crowds_collision_free_speed_file: &filing {replicas: 2, parameters: {warmup_time: 2, duration: 2}, sweep: {count: [4, 22, 36]}}
  crowds_collision_free_speed_door: &leaving {replicas: 2, parameters: {demand: 0.2, duration: 30}, sweep: {door: [1.1, 2.4]}}
  crowds_collision_free_speed_calibrated_one: *strolling
  crowds_collision_free_speed_calibrated_two: *strolling
  crowds_collision_free_speed_calibrated_file: *filing
  crowds_collision_free_speed_calibrated_door: *leaving
  crowds_collision_free_speed_calibrated_replay: *replayed
  crowds_anticipation_velocity_fit: *stroll_fit
  crowds_anticipation_velocity_score: *stroll_score
  crowds_anticipation_velocity_one: *strolling
  crowds_anticipation_velocity_two: *strolling
  crowds_anticipation_velocity_file: *filing
  crowds_anticipation_velocity_door: *leaving
  crowds_anticipation_velocity_calibrated_one: *strolling
  crowds_anticipation_velocity_calibrated_two: *strolling
  crowds_anticipation_velocity_calibrated_file: *filing
  crowds_anticipation_velocity_calibrated_door: *leaving
  crowds_anticipation_velocity_calibrated_replay: *replayed
  crowds_power_law_fit: {<<: *stroll_fit, parameters: {<<: *stroll, length: 10}}
  crowds_social_force_fit: *stroll_fit
  crowds_social_force_score: *stroll_score
  crowds_social_force_one: *strolling
  crowds_social_force_two: *strolling
  crowds_social_force_file: *filing
  crowds_social_force_door: *leaving
  crowds_social_force_calibrated_one: *strolling
  crowds_social_force_calibrated_two: *strolling
  crowds_social_force_calibrated_file: *filing
  crowds_social_force_calibrated_door: *leaving
  crowds_social_force_calibrated_replay: *replayed
  crowds_tasep_trial: &rough_trial {replicas: 2, parameters: {warmup: 20, steps: 30}, trial: {cases: [one_way_diagram]}}
  crowds_tasep_calibrated_trial: *rough_trial
  crowds_spin_trial: *rough_trial
  crowds_spin_calibrated_trial: *rough_trial
  crowds_floor_field_trial: *rough_trial
  crowds_floor_field_calibrated_trial: *rough_trial
  crowds_optimal_velocity_trial: *rough_trial
  crowds_optimal_velocity_calibrated_trial: *rough_trial
  crowds_collision_free_speed_trial: &filed {replicas: 2, trial: {cases: [single_file]}}
  crowds_collision_free_speed_calibrated_trial: *filed
  crowds_anticipation_velocity_trial: *filed
  crowds_anticipation_velocity_calibrated_trial: *filed
  crowds_social_force_trial: *filed
  crowds_social_force_calibrated_trial: *filed
  crowds_power_law_trial: *filed
  crowds_power_law_calibrated_trial: *filed
  crowds_collision_free_speed_general_trial: *filed
  crowds_collision_free_speed_general_fit: {replicas: 2, calibrate: {targets: gate, budget: 24}}

  verification_counterflow_collision_free_speed: &thinned {replicas: 2, parameters: {demand: 0.1, duration: 60}}
  verification_counterflow_anticipation_velocity: *thinned
  verification_counterflow_social_force: *thinned
  verification_counterflow_floor_field: *thinned
  verification_exits_collision_free_speed: *thinned
  verification_exits_anticipation_velocity: *thinned
  verification_exits_social_force: *thinned
  verification_exits_floor_field: *thinned
  verification_door_collision_free_speed: *thinned
  verification_door_anticipation_velocity: *thinned
  verification_door_social_force: *thinned
  verification_door_floor_field: *thinned
  verification_rimea_corner: &moment {replicas: 1, parameters: {demand: 0.1, duration: 2}}
  verification_rimea_corner_cells: *moment
  verification_rimea_delays: &one_model {<<: *moment, cases: [{model: collision_free_speed}]}
  verification_rimea_assigned: *one_model
  verification_rimea_stairs: *one_model
  verification_rimea_bottlenecks: {<<: *one_model, sweep: {gap: [1, 2]}}
  verification_rimea_exits: *one_model
  verification_rimea_alone: *one_model
  verification_rimea_ages: *one_model
  verification_rimea_overflow: *one_model
  verification_rimea_turn: *one_model
  verification_rimea_ring: &brief_ring {replicas: 1, parameters: {warmup_time: 0, duration: 1}}
  verification_rimea_ring_dense: *brief_ring
  verification_rimea_ring_dense_force: *brief_ring
  verification_rimea_file: *brief_ring
