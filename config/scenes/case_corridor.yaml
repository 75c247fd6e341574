# One walker has 40 m to go in a corridor that is 2 m wide.
floor: {box: [-2, 0, 42, 2]}
areas: {start: {box: [-0.1, 0.9, 0.1, 1.1]}, end: {box: [40, 0, 42, 2]}}
groups:
  people: {from: start, count: 1, to: end}
