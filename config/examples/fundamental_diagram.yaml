# yaml-language-server: $schema=../schema.json
# Flux against density, one curve for each bias. Two numeric axes also give a phase map.
#   snakemake --cores 2 --configfile config/examples/fundamental_diagram.yaml
studies: []  # leave the four sources out
experiments:
  my_sweep:
    title: Does a forward bias delay the jam?
    model: floor_field
    replicas: 20
    parameters: {length: 50, width: 25, warmup: 200, steps: 800}
    sweep:
      density: {start: 0.05, stop: 0.43, num: 15}  # or step; add log: true for constant factors
      bias: [1, 100, 5000]
