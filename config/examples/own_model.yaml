# yaml-language-server: $schema=../schema.json
# A model from a file of your own. Eq. 3 of Nakayama et al. puts its threshold at
# a = V'(h) (1 + cos(2 pi / count)), which is 1.236 for the defaults.
studies: []
models: [single_file.py]  # from the working folder, or else beside this file
experiments:
  stability:
    model: single_file
    replicas: 4
    parameters: {warmup: 20000, steps: 2000}
    sweep:
      sensitivity: {start: 1.05, stop: 1.4, step: 0.025}
    phases:
      unstable: {growth_rate: {above: 0}}
      stable: {}
