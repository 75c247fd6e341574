# yaml-language-server: $schema=../schema.json
# A model from a file of your own. Eq. 3 of Nakayama et al. puts its threshold at a = 2 V'(h),
# which is 1.25 for the default headway.
studies: []
models: [single_file.py]  # from the working folder, or else beside this file
experiments:
  stability:
    model: single_file
    replicas: 4
    parameters: {warmup: 40000, steps: 2000}
    sweep:
      sensitivity: {start: 1.0, stop: 1.5, step: 0.025}
    phases:
      jammed: {headway_spread: {above: 0.001}}
      uniform: {}
