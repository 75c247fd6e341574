# 1,000 people leave a hall of 30 m x 20 m by the nearest of four doors of 1 m.
floor:
  - {box: [0, 0, 30, 20]}
  - {box: [7, -2, 8, 0]}
  - {box: [22, -2, 23, 0]}
  - {box: [7, 20, 8, 22]}
  - {box: [22, 20, 23, 22]}
areas:
  hall: {box: [0, 0, 30, 20]}
  a: {box: [7, -2, 8, -1]}
  b: {box: [22, -2, 23, -1]}
  c: {box: [7, 21, 8, 22]}
  d: {box: [22, 21, 23, 22]}
groups:
  people: {from: hall, count: 1000, to: [a, b, c, d]}
