# yaml-language-server: $schema=../schema.json
# The field's standard models in a corridor of 12 m x 3.6 m: one-way and two-way fundamental
# diagrams with lane order, the density at which half of the runs jam, and a film of the lanes.
#   snakemake --cores 2 --configfile config/examples/walkers.yaml
studies: []
experiments:
  free_diagram: &diagram
    model: collision_free_speed
    replicas: 6
    parameters: &corridor {length: 12, width: 3.6}
    sweep:
      density: {start: 0.25, stop: 2.5, step: 0.25}
      right_fraction: [0.5, 1]
  free_jam: &jam
    model: collision_free_speed
    parameters: *corridor
    locate: {along: density, between: [0.2, 2.7], precision: 0.1}
  free_film: &film
    model: collision_free_speed
    replicas: 3
    parameters: {<<: *corridor, density: 0.8, warmup_time: 0, duration: 60}
    record: {snapshots: 40}

  anticipation_diagram: {<<: *diagram, model: anticipation_velocity}
  anticipation_jam: {<<: *jam, model: anticipation_velocity}
  anticipation_film: {<<: *film, model: anticipation_velocity}

  force_diagram: {<<: *diagram, model: social_force}
  force_jam: {<<: *jam, model: social_force}
  force_film: {<<: *film, model: social_force}
