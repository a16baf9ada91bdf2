# The smallest run that touches every part of the pipeline. CI runs it.
seed: 1
limits: {seconds: 60, memory_mb: 4000}
experiments:
  shipped:
    description: Every file in instances/.
    instances:
      - files: ../instances/**/*
    methods:
      - method: picosat
      - method: cpsat

  families:
    description: One small random instance of each family.
    instances:
      - {generate: sat, with: {k: 3, n: 8}}
      - {generate: colouring, with: {n: 6}}
      - {generate: sudoku, with: {size: 4, blanks: 6, kind: [unique, unsolvable]}}
      - {generate: kakuro, with: {rows: 2, cols: 2}}
    methods:
      - method: maple
      - method: cadical
      - method: backtrack
      - method: dsatur
      - method: walk-detect
      - method: walk-find
      - {method: walk-detect, backend: sparse, with: {precision: 6}}
      - {method: grover, backend: sparse}
      - method: bbht
      - {method: walk-find, backend: sparse, with: {tree: cover}}
      - {method: qaoa, with: {gammas: "0.7", betas: "0.4"}}
      - {method: walksat, with: {max_flips: 10000}}
      - method: estimate

  optima:
    description: An objective, under each way to optimise.
    instances:
      - files: ../instances/maxsat/five-cycle-cut.wcnf
    methods:
      - method: rc2
      - method: bbht
      - {method: walk-jw, with: {tree: cover, trials: 2}}

  nacar-kakuro:
    description: The thesis's three runs on its test Kakuro.
    instances:
      - files: ../instances/kakuro/nacar-figure-4-14.kakuro
    methods:
      - {method: grover, backend: sparse, with: {iterations: 24, shots: 2048}}
      - {method: partial-diffusion, backend: sparse, with: {iterations: 35, shots: 2048}}
      - {method: mizel, backend: sparse, with: {iterations: 74, shots: 2048}}

  seidel-figure-8:
    description: The first row of Figure 8.
    instances:
      - files: ../instances/sudoku/seidel-1-blank.sdk
    methods:
      - method: walk-detect
        backend: aer-mps
        with: {circuit: qrisp, tree: padded, order: reversed, precision: 3}

  booth-methods:
    description: Each method of constraint programming on one small model.
    instances:
      - {generate: model, with: {kind: round-robin, n: 4}}
    methods:
      - method: cp
      - method: cp-quantum
      - {method: walk-jw, with: {propagate: true}}
      - {method: walk-ak, with: {propagate: true}}
      - {method: walk-chunky, with: {propagate: true, chunk: 4}}
      - {method: walk-bounded, with: {propagate: true, levels: 2}}
