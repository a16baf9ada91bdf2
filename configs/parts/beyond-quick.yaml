# The comparisons that none of the papers makes, in the quick config.
experiments:
  inference:
    description: The expected gates to a verdict, for the entrants and for the same searches without inference.
    expected_seconds: 1.5
    instances:
      - {generate: sat, with: {k: 3, n: [10, 20], kind: [solvable, unsolvable]}}
      # Three colours and 4.7 neighbours on average, near the threshold.
      - {generate: colouring, with: {n: 20, p: 0.2474, colours: 3}}
      - {generate: sudoku, with: {size: 9, blanks: 20}}
      - {generate: kakuro, with: {rows: 2, cols: 2}}
    methods:
      - {method: bbht, with: {oracle: shared, ending: fixed-point}}
      - {method: bbht, with: {space: live, symmetry: true, oracle: shared, ending: fixed-point}}
      - {method: bbht, with: {space: paths, tree: cover, symmetry: true, ending: fixed-point}}
      - {method: walk-jw, with: {order: occurrence, window: dolph, layout: wide, trials: 4}}
      - {method: walk-jw, with: {tree: cover, symmetry: true, window: dolph, layout: wide, trials: 4}}

  inference-booth:
    description: Our qubits beside those of Booth et al.'s Table 1.
    instances:
      - files: ../../instances/sudoku/booth-figure-1.sdk
    methods:
      - method: node-qubits
      - {method: walk-step, with: {tree: cover, layout: [narrow, wide]}}

  rivals:
    description: The work to find a solution, for the entrants and local search on the same formulas.
    expected_seconds: 0.2
    instances:
      - {generate: sat, with: {k: 3, n: [8, 10, 12], kind: solvable}, count: 3}
    methods:
      - {method: entrants, with: {layers: 2, trials: 4}}
      - method: walksat
      - {method: grover, backend: count, with: {iterations: 1, oracle: shared}}

  optima:
    description: The entrants on an integer program and on MaxSAT, until the optimum is proved.
    expected_seconds: 0.5
    instances:
      - files: ../../instances/program/knapsack.lp
      - files: ../../instances/maxsat/five-cycle-cut.wcnf
    methods:
      - {method: entrants, with: {trials: 4}}
