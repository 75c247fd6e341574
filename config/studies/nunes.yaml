experiments:
  nunes_density: &density
    model: floor_field
    replicas: 40
    parameters: {width: 80, length: 20, warmup: 2900, steps: 100}
    sweep:
      density: {start: 0.05, stop: 0.5, num: 10}
    record: {snapshots: 100}

  nunes_bias: &bias
    model: floor_field
    replicas: 40
    parameters: {width: 80, length: 20, count: 80, warmup: 2900, steps: 100}
    sweep:
      bias: [1, 25, 50, 100, 250, 500, 1000, 2000]
    record: {snapshots: 100}

  nunes_flux: &flux
    model: floor_field
    replicas: 60
    parameters: {width: 25, length: 50, warmup: 800, steps: 200}
    sweep:
      density: {start: 0.05, stop: 0.43, num: 15}

  nunes_width: &width
    model: floor_field
    replicas: 20
    parameters: {length: 100, density: 0.1, warmup: 1900, steps: 100}
    sweep:
      width: {start: 20, stop: 100, step: 10}

  nunes_length: &length
    model: floor_field
    replicas: 20
    parameters: {width: 20, density: 0.1, warmup: 1900, steps: 100}
    sweep:
      length: {start: 20, stop: 100, step: 10}

  # The slides' program lays its trace differently from their equations. These repeat the others
  # with that trace, so that each claim is judged by both.
  nunes_program_density: {<<: *density, model: nunes_program, replicas: 16}
  nunes_program_bias: {<<: *bias, model: nunes_program}
  nunes_program_flux: {<<: *flux, model: nunes_program, replicas: 12}
  nunes_program_width: {<<: *width, model: nunes_program, sweep: {width: &sizes [20, 40, 60, 80, 100]}}
  nunes_program_length: {<<: *length, model: nunes_program, replicas: 80, sweep: {length: *sizes}}

  nunes_jam: &jam
    model: floor_field
    parameters: {width: 25, length: 50, warmup: 800, steps: 200}
    locate: {along: density, between: [0.05, 0.43], phase: jammed, precision: 0.005, stationary: true}
  nunes_program_jam: {<<: *jam, model: nunes_program}

  nunes_time: &time
    model: floor_field
    replicas: 5
    parameters: {warmup: 0, steps: 2000}
    cases:
      bias_1: &sparse {width: 80, length: 20, count: 80, bias: 1}
      bias_50: {<<: *sparse, bias: 50}
      bias_200: {<<: *sparse, bias: 200}
      bias_5000: {<<: *sparse, bias: 5000}
      width_20: &long {width: 20, length: 100, density: 0.1}
      width_60: {<<: *long, width: 60}
      width_100: {<<: *long, width: 100}
      length_20: {<<: *long, length: 20}
      length_60: {<<: *long, length: 60}
      length_100: *long
    record: {series: 10}
  nunes_program_time: {<<: *time, model: nunes_program}

  nunes_movie:
    model: floor_field
    replicas: 1
    parameters: {width: 25, length: 50, density: 0.15, warmup: 0, steps: 149}
    record: {snapshots: 1}
