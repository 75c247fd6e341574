experiments:
  venues_swap:
    model: floor_field
    replicas: 12
    parameters: {warmup: 1900, steps: 100}
    sweep:
      swap: [0, 0.03, 0.1, 0.2, 0.4, 1]
      density: {start: 0.15, stop: 0.75, step: 0.025}
    record: {snapshots: 20}

  venues_anticipation:
    model: floor_field
    replicas: 12
    parameters: {warmup: 1900, steps: 100}
    sweep:
      bias: [1, 5000]
      anticipation: [0, 0.5, 1, 2, 4, 8]
      density: {start: 0.1, stop: 0.5, step: 0.025}

  venues_pillar: &open
    model: floor_field
    replicas: 20
    parameters: {map: pillar, warmup: 1000, steps: 1000}
    sweep:
      swap: [0, 0.2]
      inflow: {start: 0.01, stop: 0.15, step: 0.01}
    record: {snapshots: 1000}

  venues_junction:
    <<: *open
    parameters: {map: t_junction, warmup: 1000, steps: 1000}
    sweep:
      inflow: {start: 0.025, stop: 0.3, step: 0.025}

  venues_room:
    model: floor_field
    replicas: 20
    parameters: {map: room, count: 500, steps: 5000}
    sweep:
      friction: [0, 0.3, 0.6]
      door_width: [1, 2, 3, 4, 5, 6, 8]

  venues_spin_room:
    model: spin
    replicas: 20
    parameters: {scenario: egress, length: 50, width: 50, count: 500, temperature: 0.2, steps: 3000}
    sweep:
      door_width: [1, 2, 3, 4, 5, 6, 8]

  venues_room_movie:
    model: floor_field
    replicas: 1
    parameters: {map: room, count: 500, friction: 0.3, steps: 400}
    record: {snapshots: 4}
