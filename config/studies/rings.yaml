experiments:
  rings_convergence:
    model: tasep
    replicas: 16
    parameters: {warmup: 800000, steps: 200000}
    cases:
      one_way: {density: 0.5, right_fraction: 1}
      two_way: {density: 0.5, right_fraction: 0.5}
      full: {density: 1, right_fraction: 0.5}
    sweep:
      hop_probability: [0.2, 0.5, 0.8]
      length: [4, 8, 12, 16, 32, 64, 128, 256, 512, 1024]

  rings_inversion:
    model: tasep
    replicas: 16
    parameters: {length: 400, warmup: 50000, steps: 20000}
    sweep:
      right_fraction: [0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1]
      hop_probability: {start: 0.1, stop: 0.9, step: 0.1}
      density: {start: 0.1, stop: 1, step: 0.05}
