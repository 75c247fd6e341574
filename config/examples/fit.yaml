# yaml-language-server: $schema=../schema.json
# Fit the floor field's cell, step and swapping to public experiments in corridors.
#   snakemake --cores 2 --configfile config/examples/fit.yaml
studies: []
# To fit your own files, uncomment this, and put "measurements: [mine]" in place of "targets".
# measurements:
#   mine: {trajectories: runs/*.txt, unit: cm, frame_rate: 16, area: [0, -2, 1.8, 0]}
experiments:
  fit:
    model: floor_field
    parameters: {length: 30, bias: 1, warmup: 300, steps: 200}
    calibrate:
      targets: corridors
      free:
        metres: [0.3, 0.6]   # the width of a cell
        seconds: [0.1, 0.6]  # the duration of a step
        swap: [0, 1]
      weights: {flux: 1, lane_order: 0.1}
