studies: []
models: [flaky.py]
experiments:
  corridor:
    model: floor_field
    replicas: 12
    parameters: {warmup: 1000, steps: 1000}
    sweep:
      density: [0.1, 0.3]
  retried:
    model: flaky
    replicas: 2
