# Sector 1,2,5-9 has masters of degree 0, 1 and 3, and none of degree 2.
edges: [[0, 1, m], [0, 2, m], [2, 3], [4, 3], [2, 5, m], [5, 1, m], [0, 4], [3, 7], [7, 1]]
legs: {p1: 4, p2: 5, p3: 0, p4: 7}
kinematics: {p1^2: 0, p2^2: 0, p3^2: 0, p4^2: 0, (p1+p2)^2: s, (p2+p3)^2: t}
