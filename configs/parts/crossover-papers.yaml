# The crossover's experiments in the papers config.
experiments:
  crossover-solvers:
    description: The work and CPU time of CaDiCaL on random 3-SAT at the threshold.
    instances:
      - {generate: sat, with: {k: 3, n: [100, 125, 150, 175, 200]}, count: 15}
    methods:
      - {method: solver-time, with: {solver: cadical, runs: 1}}

  crossover-solvers-large-k:
    description: The same for long clauses, where plain backtracking is a rival too.
    instances:
      - {generate: sat, with: {k: 8, n: [16, 19, 22, 25]}, count: 13}
    methods:
      - {method: solver-time, with: {solver: [cadical, maple, backtrack], runs: 1}}

  crossover-solvable:
    description: Local search beside CDCL, on solvable formulas.
    instances:
      - {generate: sat, with: {k: 3, n: [60, 90, 120, 150, 180], kind: solvable}, count: 15}
      - {generate: sat, with: {k: 8, n: [14, 17, 20, 23], kind: solvable}, count: 15}
    methods:
      - {method: solver-time, with: {solver: [cadical, walksat, probsat], runs: 1}}

  crossover-maple:
    description: Maple, on smaller 3-SAT formulas than CaDiCaL, since it is far slower on them.
    instances:
      - {generate: sat, with: {k: 3, n: [100, 125, 150]}, count: 15}
      - {generate: sat, with: {k: 3, n: [60, 90, 120], kind: solvable}, count: 15}
      - {generate: sat, with: {k: 8, n: [14, 17, 20, 23], kind: solvable}, count: 15}
    methods:
      - {method: solver-time, with: {solver: maple, runs: 1}}

  crossover-solvable-large:
    description: Local search alone, on formulas that a complete solver would take too long to sort.
    instances:
      - {generate: sat, with: {k: 8, n: [28, 34]}, count: 17}
    methods:
      - {method: solver-time, with: {solver: [walksat, probsat], runs: 1, max_flips: 300000}}

  crossover-solvable-largest:
    description: The same with more flips.
    instances:
      - {generate: sat, with: {k: 8, n: 40}, count: 17}
    methods:
      - {method: solver-time, with: {solver: [walksat, probsat], runs: 1, max_flips: 600000}}

  crossover-descents:
    description: The chance that a random descent solves a solvable formula.
    instances:
      - {generate: sat, with: {k: 3, n: [30, 50, 70, 90], kind: solvable}, count: 15}
      - {generate: sat, with: {k: 8, n: [12, 14, 16, 18], kind: solvable}, count: 15}
    methods:
      - {method: bbht, with: {space: paths, order: occurrence, ending: fixed-point, sizes: false}}

  crossover-qaoa:
    description: The chance that one run of QAOA solves one. For 8-SAT, boulebnane-8sat has it.
    instances:
      - {generate: sat, with: {k: 3, n: [12, 14, 16, 18, 20], kind: solvable}, count: 21}
    methods:
      - {method: qaoa, with: {layers: 14, sizes: false}}

  crossover-solvers-graphs:
    description: The work and CPU time of colouring G(n, 1/2), or showing that it cannot be done.
    instances:
      - {generate: colouring, with: {n: [35, 40, 45, 50, 55, 60]}, count: 21}
    methods:
      - {method: solver-time, with: {solver: dsatur, runs: 1}}

  crossover-trees:
    description: The plain trees that the walk would explore on formulas.
    instances:
      - {generate: sat, with: {k: 3, n: [20, 30, 40, 50]}, count: 15}
      - {generate: sat, with: {k: 8, n: [14, 17, 20, 23]}, count: 7}
    methods:
      - {method: backtrack, with: {order: occurrence}}

  crossover-trees-forward:
    description: The trees that infer, which can be counted at larger sizes.
    instances:
      - {generate: sat, with: {k: 3, n: [50, 75, 100, 125, 150]}, count: 15}
      - {generate: sat, with: {k: 8, n: [14, 18, 22]}, count: 5}
    methods:
      - {method: backtrack, with: {tree: forward, order: occurrence}}

  crossover-trees-graphs:
    description: The tree that the walk would explore on the same graphs.
    instances:
      - {generate: colouring, with: {n: [35, 40, 45, 50, 55, 60], colours: 100}, count: 21}
    methods:
      - method: chromatic

  crossover-circuits:
    description: The gates of one step, on formulas of growing size.
    instances:
      - {generate: sat, with: {k: 3, n: [50, 400]}}
      - {generate: sat, with: {k: 8, n: [12, 20]}}
    methods:
      - {method: estimate, with: {layers: 1}}

  crossover-circuits-graphs:
    description: The same on graphs, with about χ − 1 colours.
    instances:
      - {generate: colouring, with: {n: 40, colours: 7}}
      - {generate: colouring, with: {n: 80, colours: 12}}
      - {generate: colouring, with: {n: 130, colours: 16}}
    methods:
      - {method: estimate, with: {tree: dsatur, layers: 0}}
