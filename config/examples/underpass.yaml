# yaml-language-server: $schema=../schema.json
# Will the underpass hold? First at three demands, and then the demand at which half of the runs
# lock up within five minutes, for each model.
#   snakemake --cores 2 --configfile config/examples/underpass.yaml
studies: []
experiments:
  underpass:
    model: collision_free_speed
    replicas: 4
    parameters: {scene: underpass}
    sweep: {demand: [1, 1.5, 2]}

  lock_up_free: &lock_up
    model: collision_free_speed
    parameters: {scene: underpass}
    phases: {locked: {locked_up: {above: 0.5}}, flowing: {}}
    locate: {along: demand, between: [0.2, 4], phase: locked, precision: 0.2, budget: 100}
  lock_up_anticipation: {<<: *lock_up, model: anticipation_velocity}
  lock_up_force: {<<: *lock_up, model: social_force}
  lock_up_floor_field: {<<: *lock_up, model: floor_field}
