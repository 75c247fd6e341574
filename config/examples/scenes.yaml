# yaml-language-server: $schema=../schema.json
# A bottleneck whose door is swept, a crossing, and a platform at which trains arrive.
#   snakemake --cores 2 --configfile config/examples/scenes.yaml
studies: []
experiments:
  bottleneck:
    model: collision_free_speed
    replicas: 4
    parameters: {scene: bottleneck, duration: 150}
    sweep: {door: [0.8, 1, 1.4, 2]}
  crossing:
    model: anticipation_velocity
    replicas: 4
    parameters: {scene: crossing, warmup_time: 30, duration: 90}
  platform:
    model: floor_field
    replicas: 4
    parameters: {scene: platform, duration: 360}
