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
    replicas: 100
    parameters: {width: 25, length: 50, warmup: 800, steps: 200}
    sweep:
      density: {start: 0.05, stop: 0.43, num: 15}

  nunes_width:
    model: floor_field
    replicas: 20
    parameters: {length: 100, density: 0.1, warmup: 1900, steps: 100}
    sweep:
      width: {start: 20, stop: 100, step: 10}

  nunes_length:
    model: floor_field
    replicas: 80
    parameters: {width: 20, density: 0.1, warmup: 1900, steps: 100}
    sweep:
      length: {start: 20, stop: 100, step: 10}

  # The slides' program lays its trace differently from their equations. These three repeat the
  # first three with that trace, to measure how much of each difference it explains.
  nunes_program_density: {<<: *density, model: nunes_program, replicas: 6}
  nunes_program_bias: {<<: *bias, model: nunes_program, replicas: 12}
  nunes_program_flux: {<<: *flux, model: nunes_program, replicas: 12}

  nunes_movie:
    model: floor_field
    replicas: 1
    parameters: {width: 25, length: 50, density: 0.15, warmup: 0, steps: 149}
    record: {snapshots: 1}
