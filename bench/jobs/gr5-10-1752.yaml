variety: {grassmannian: [5, 10]}
equations: [{partition: [3, 2, 1], times: 2}, {partition: [2, 2], times: 2}, {partition: [2, 1]}, {partition: [1], times: 2}]
