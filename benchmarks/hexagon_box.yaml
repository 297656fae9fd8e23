# The non-planar two-loop five-point family that is neither the pentagon-box nor the double pentagon.
edges: [[1, 2], [2, 3], [3, 4], [4, 5], [5, 6], [6, 1], [5, 7], [7, 1]]
legs: {k1: 2, k2: 3, k3: 4, k4: 6, k5: 7}
