experiments:
  transitions_full:
    model: spin
    replicas: 12
    parameters: {scenario: uniform, density: 1, field: 0, start: aligned, warmup: 5000, steps: 40000}
    cases:
      L8: {length: 8, width: 8}
      L12: {length: 12, width: 12}
      L16: {length: 16, width: 16}
      L24: {length: 24, width: 24}
      L32: {length: 32, width: 32}
    sweep:
      temperature: {start: 1.08, stop: 1.32, step: 0.02}

  transitions_diluted:
    model: spin
    replicas: 8
    parameters: {scenario: uniform, field: 0, start: aligned, warmup: 2000, steps: 6000}
    cases:
      L12: {length: 12, width: 12}
      L20: {length: 20, width: 20}
      L32: {length: 32, width: 32}
    sweep:
      avoidance: [0, 1, 2, 3]
      density: [0.6, 0.7, 0.8, 0.9]
      temperature: {start: 0.35, stop: 1.35, step: 0.05}

  # Cases are width x length.
  transitions_waiting:
    model: floor_field
    replicas: 20
    parameters: {warmup: 0, steps: 20000}
    cases:
      10x50: {width: 10, length: 50}
      25x25: {width: 25, length: 25}
      25x50: {width: 25, length: 50}
      25x100: {width: 25, length: 100}
      50x50: {width: 50, length: 50}
    sweep:
      density: {start: 0.16, stop: 0.38, step: 0.02}
    record: {series: 50}
