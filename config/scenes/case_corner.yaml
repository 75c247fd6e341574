# 20 people go round a corner of a corridor that is 2 m wide.
floor: [{box: [0, 0, 12, 2]}, {box: [10, 0, 12, 12]}]
areas: {start: {box: [0, 0, 6, 2]}, end: {box: [10, 11, 12, 12]}}
groups:
  people: {from: start, count: 20, to: end}
