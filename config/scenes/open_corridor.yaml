# The open one-way experiments of Zhang, Klingsch, Schadschneider and Seyfried (2011). People wait at
# 3/m², pass an entrance, cross 4 m of open floor, and walk 8 m of corridor that ends in the exit.
variables: {entrance: 1, corridor: 1.8, outlet: 1.8, people: 120}
floor:
  - {box: [corridor / 2 - 2.5, 8.4, corridor / 2 + 2.5, 8.4 + people / 15]}
  - {box: [corridor / 2 - entrance / 2, 8, corridor / 2 + entrance / 2, 8.4]}
  - {box: [corridor / 2 - 2.5, 4, corridor / 2 + 2.5, 8]}
  - {box: [0, -4, corridor, 4]}
  - {box: [corridor / 2 - outlet / 2, -4.4, corridor / 2 + outlet / 2, -4]}
  - {box: [corridor / 2 - 2.5, -7, corridor / 2 + 2.5, -4.4]}
areas:
  hall: {box: [corridor / 2 - 2.5, 8.4, corridor / 2 + 2.5, 8.4 + people / 15]}
  outside: {box: [corridor / 2 - 2.5, -7, corridor / 2 + 2.5, -6]}
groups:
  crowd: {from: hall, count: people, to: outside}
lines: {middle: [0, 0, corridor, 0]}
