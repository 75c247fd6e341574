# 100 people cross from one room to another through a corridor, against some others.
variables: {against: 0}
floor: [{box: [0, 0, 10, 10]}, {box: [10, 4, 20, 6]}, {box: [20, 0, 30, 10]}]
areas:
  far_west: {box: [0, 0, 5, 10]}
  west: {box: [0, 0, 10, 10]}
  east: {box: [20, 0, 30, 10]}
  far_east: {box: [25, 0, 30, 10]}
groups:
  people: {from: far_west, count: 100, to: east}
  others: {from: far_east, count: against, to: west}
