# The comparisons that none of the papers makes, in the papers config.
experiments:
  inference:
    description: The expected gates to a verdict, for the entrants and for the same searches without inference.
    expected_seconds: 1.5
    instances:
      - {generate: sat, with: {k: 3, n: [10, 15, 20, 25, 30, 35], kind: [solvable, unsolvable]}, count: 3}
      # Three colours and 4.7 neighbours on average, near the threshold.
      - {generate: colouring, with: {n: 10, p: 0.5222, colours: 3}, count: 5}
      - {generate: colouring, with: {n: 20, p: 0.2474, colours: 3}, count: 5}
      - {generate: colouring, with: {n: 30, p: 0.1621, colours: 3}, count: 5}
      - {generate: colouring, with: {n: 40, p: 0.1205, colours: 3}, count: 5}
      - {generate: sudoku, with: {size: 9, blanks: [20, 40, 50]}, count: 3}
      - {generate: kakuro, with: {rows: 2, cols: 2}, count: 3}
      - {generate: kakuro, with: {rows: 2, cols: 3}, count: 3}
      - {generate: kakuro, with: {rows: 3, cols: 3}, count: 3}
    methods:
      - {method: bbht, with: {oracle: shared, ending: fixed-point}}
      - {method: bbht, with: {space: live, symmetry: true, oracle: shared, ending: fixed-point}}
      - {method: bbht, with: {space: paths, tree: cover, symmetry: true, ending: fixed-point}}
      - {method: walk-jw, with: {tree: cover, symmetry: true, window: dolph, layout: wide, trials: 4}}

  inference-plain:
    description: The walk on the tree that does not infer, as far as that can be simulated in seconds.
    expected_seconds: 3
    instances:
      - {generate: sat, with: {k: 3, n: [10, 15, 20, 25], kind: [solvable, unsolvable]}, count: 3}
      - {generate: colouring, with: {n: 10, p: 0.5222, colours: 3}, count: 5}
      - {generate: colouring, with: {n: 20, p: 0.2474, colours: 3}, count: 5}
      - {generate: sudoku, with: {size: 9, blanks: 20}, count: 3}
      - {generate: kakuro, with: {rows: 2, cols: 2}, count: 3}
      - {generate: kakuro, with: {rows: 2, cols: 3}, count: 3}
    methods:
      - {method: walk-jw, with: {order: occurrence, window: dolph, layout: wide, trials: 4}}

  inference-booth:
    description: Our qubits beside those of Booth et al.'s Table 1.
    instances:
      - files: ../../instances/sudoku/booth-figure-1.sdk
    methods:
      - method: node-qubits
      - {method: walk-step, with: {tree: cover, layout: [narrow, wide]}}

  inference-campbell:
    description: Our DSATUR step beside Campbell et al.'s Table 8.
    instances:
      - {generate: colouring, with: {n: 136, colours: 19}}
    methods:
      - {method: walk-step, with: {order: dsatur, layout: [narrow, wide]}}

  inference-reach:
    description: Hard puzzles and benchmark-sized instances, solved gate by gate with a guarantee.
    instances:
      - files: ../../instances/sudoku/booth-figure-1*.sdk
      - files: ../../instances/sudoku/21-clues.sdk
      - files: ../../instances/kakuro/unique-6x6.kakuro
      - {generate: sat, with: {k: 3, n: 50, m: 218, kind: [solvable, unsolvable]}}
    methods:
      - {method: walk-find, backend: sparse, with: {tree: cover}}

  rivals:
    description: The work to find a solution, for the entrants and local search on the same formulas.
    expected_seconds: 0.6
    instances:
      - {generate: sat, with: {k: 3, n: [12, 14, 16, 18, 20, 22], kind: solvable}, count: 11}
      - {generate: sat, with: {k: 8, n: [9, 11, 13], kind: solvable}, count: 5}
    methods:
      - {method: entrants, with: {layers: 14, trials: 4}}
      - method: walksat
      - {method: grover, backend: count, with: {iterations: 1, oracle: shared}}

  optimising:
    description: The gates to a proved optimum, for the entrants on independent sets and weighted MaxSAT.
    expected_seconds: 2
    instances:
      - {generate: program, with: {n: [10, 14, 18, 22], degree: 6}, count: 5}
      - {generate: maxsat, with: {k: 3, n: [7, 10, 13, 16], ratio: 8}, count: 5}
    methods:
      - {method: entrants, with: {trials: 2}}

  optimising-classical:
    description: The solvers on the same problems, at sizes where their time can be measured.
    expected_seconds: 1
    instances:
      - {generate: program, with: {n: [50, 60, 70, 80], degree: 6}, count: 5}
      - {generate: maxsat, with: {k: 3, n: [20, 24, 28, 32], ratio: 8}, count: 5}
    methods:
      - method: cpsat
      - method: rc2
