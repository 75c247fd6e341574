# yaml-language-server: $schema=../schema.json
# Phases by thresholds of your own. Editing them simulates nothing again.
studies: []
experiments:
  spin_phases:
    model: spin
    replicas: 6
    parameters: {scenario: counterflow, length: 40, width: 40, warmup: 1000, steps: 200}
    sweep:
      density: {start: 0.05, stop: 0.5, step: 0.05}
      temperature: [0.1, 0.3, 0.6, 1, 1.5]
    phases:  # a run is in the first phase that it fits
      block: {mobility: {below: 0.3}}  # speed over that of a lone walker
      lanes: {lane_order: {above: 0.4}}
      normal: {}
