# The crossover's experiments in the quick config.
experiments:
  crossover-solvers:
    description: The work and CPU time of CaDiCaL on random 3-SAT at the threshold.
    instances:
      - {generate: sat, with: {k: 3, n: [60, 90, 120, 150]}, count: 9}
    methods:
      - {method: solver-time, with: {solver: cadical, runs: 1}}

  crossover-solvers-large-k:
    description: The same for long clauses, where plain backtracking is a rival too.
    instances:
      - {generate: sat, with: {k: 6, n: [17, 21, 25, 29]}, count: 9}
    methods:
      - {method: solver-time, with: {solver: [cadical, maple, backtrack], runs: 1}}

  crossover-solvable:
    description: Local search beside CDCL, on solvable formulas.
    instances:
      - {generate: sat, with: {k: 3, n: [40, 80, 120], kind: solvable}, count: 11}
      - {generate: sat, with: {k: 6, n: [14, 20, 26], kind: solvable}, count: 11}
    methods:
      - {method: solver-time, with: {solver: [cadical, walksat, probsat], runs: 1}}

  crossover-maple:
    description: Maple, on smaller 3-SAT formulas than CaDiCaL, since it is far slower on them.
    instances:
      - {generate: sat, with: {k: 3, n: [60, 75, 90]}, count: 9}
      - {generate: sat, with: {k: 3, n: [40, 60, 80], kind: solvable}, count: 11}
      - {generate: sat, with: {k: 6, n: [14, 20, 26], kind: solvable}, count: 11}
    methods:
      - {method: solver-time, with: {solver: maple, runs: 1}}

  crossover-descents:
    description: The chance that a random descent solves a solvable formula.
    instances:
      - {generate: sat, with: {k: 3, n: [20, 40, 60], kind: solvable}, count: 11}
      - {generate: sat, with: {k: 6, n: [12, 16, 20], kind: solvable}, count: 11}
    methods:
      - {method: bbht, with: {space: paths, order: occurrence, ending: fixed-point, sizes: false}}

  crossover-qaoa:
    description: The chance that one run of QAOA solves one.
    instances:
      - {generate: sat, with: {k: 6, n: [10, 13, 16], kind: solvable}, count: 11}
    methods:
      - {method: qaoa, with: {layers: 4, sizes: false}}

  crossover-solvers-graphs:
    description: The work and CPU time of colouring G(n, 1/2), or showing that it cannot be done.
    instances:
      - {generate: colouring, with: {n: [30, 40, 50]}, count: 7}
    methods:
      - {method: solver-time, with: {solver: dsatur, runs: 1}}

  crossover-trees:
    description: The plain trees that the walk would explore on formulas.
    instances:
      - {generate: sat, with: {k: 3, n: [20, 30, 40]}, count: 7}
      - {generate: sat, with: {k: 6, n: [12, 16, 20]}, count: 5}
    methods:
      - {method: backtrack, with: {order: occurrence}}

  crossover-trees-forward:
    description: The trees that infer, which can be counted at larger sizes.
    instances:
      - {generate: sat, with: {k: 3, n: [30, 60, 90]}, count: 9}
      - {generate: sat, with: {k: 6, n: [12, 18, 24]}, count: 5}
    methods:
      - {method: backtrack, with: {tree: forward, order: occurrence}}

  crossover-trees-graphs:
    description: The tree that the walk would explore on the same graphs.
    instances:
      - {generate: colouring, with: {n: [30, 40, 50], colours: 100}, count: 7}
    methods:
      - method: chromatic

  crossover-circuits:
    description: The gates of one step, on formulas of growing size.
    instances:
      - {generate: sat, with: {k: 3, n: [20, 40]}}
      - {generate: sat, with: {k: 6, n: [10, 14]}}
    methods:
      - {method: estimate, with: {layers: 1}}

  crossover-circuits-graphs:
    description: The same on graphs, with about χ − 1 colours.
    instances:
      - {generate: colouring, with: {n: 25, colours: 6}}
      - {generate: colouring, with: {n: 50, colours: 8}}
    methods:
      - {method: estimate, with: {tree: dsatur, layers: 0}}
