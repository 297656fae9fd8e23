# The massless non-planar two-loop form factor, given as a graph: 3 masters.
# The momenta are routed for you, and the last leg follows from momentum conservation.
name: crossed_vertex
edges: [[q, a], [q, b], [a, 1], [1, b], [a, 2], [2, b]]
legs: {p1: 1, p2: 2, p3: q}
kinematics: {p1^2: 0, p2^2: 0, p3^2: s}
