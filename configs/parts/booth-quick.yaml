# Booth et al.'s experiments in the quick config. The claims on trees pick them by name.
experiments:
  booth-models:
    description: The paper's models, with classical filtering and the three modes of quantum filtering.
    instances:
      - {generate: model, with: {kind: rostering, n: 5, days: 5}}
      - {generate: model, with: {kind: round-robin, n: [5, 6]}}
      - {generate: model, with: {kind: tsp, n: 6}}
      - {generate: model, with: {kind: qap, n: 4}}
      - files: ../../instances/sudoku/booth-figure-1.sdk
    methods:
      - method: cpsat
      - {method: cp, with: {branching: [value, two-way, split]}}
      - {method: cp-quantum, with: {mode: [exact, bounded-error, heuristic]}}
      - {method: cp-quantum, with: {mode: [exact, heuristic], delta: 0.6}}
      - {method: node-qubits, with: {branching: [value, split]}}

  booth-filter-cost:
    description: Classical and quantum queries for one matching, and for one alldifferent filtering.
    methods:
      - method: filter-cost
        with: {part: matching, shape: [staircase, complete], n: [16, 32, 64, 128]}
        repeats: 20
      - method: filter-cost
        with: {part: [matching, filter], shape: [random, blocks], n: [16, 32, 64]}
        repeats: 5

  booth-tree-size:
    description: Walk steps against the size of trees with no solution.
    instances:
      - {generate: sat, with: {k: 3, n: [10, 12, 14, 16, 18, 20], ratio: 7}, count: 4}
    methods: &searches
      - {method: walk-detect, with: {sizes: false}}
      - {method: walk-find, with: {sizes: false}}
      - {method: walk-jw, with: {sizes: false}}
      - {method: walk-ak, with: {sizes: false}}
      - {method: walk-chunky, with: {sizes: false}}
      - {method: walk-bounded, with: {sizes: false}}

  booth-solvable-trees:
    description: The same on trees with a few solutions.
    instances:
      - generate: sat
        with: {k: 3, n: [8, 11, 14], ratio: 5, kind: solvable}
        count: 7
    methods: *searches

  booth-jarret-wan:
    description: Many runs of walk-jw, whose steps scatter widely, with no solution and with a few.
    instances:
      - {generate: sat, with: {k: 3, n: 20, ratio: [7, 10, 14, 20, 30], kind: unsolvable}, count: 6}
      - {generate: sat, with: {k: 3, n: [8, 12, 16], ratio: 5, kind: solvable}, count: 6}
    methods:
      - {method: walk-jw, with: {sizes: false}}

  booth-one-depth:
    description: Trees of one depth and many sizes, with no solution.
    instances:
      - {generate: sat, with: {k: 3, n: 18, ratio: [7, 10, 14, 20, 30]}, count: 4}
    methods:
      - {method: walk-ak, with: {sizes: false}}
      - {method: walk-bounded, with: {levels: 3, sizes: false}}

  booth-first-solution:
    description: Trees of one depth whose first solution comes early or late.
    instances:
      - generate: sat
        with: {k: 3, n: 14, ratio: [2, 3, 4, 5], kind: solvable}
        count: 10
    methods:
      - {method: walk-ak, with: {sizes: false}}

  booth-chunky:
    description: Chunky search against the sizes of the tree and of its chunks, at one depth.
    instances:
      - {generate: sat, with: {k: 3, n: 18, ratio: [7, 10, 14]}, count: 2}
    methods:
      - {method: walk-chunky, with: {chunk: [20, 40, 80, 160], sizes: false}}

  booth-inference:
    description: The four quantum searches on branch-and-infer trees.
    instances:
      - {generate: model, with: {kind: round-robin, n: [4, 5]}}
    methods:
      - {method: walk-jw, with: {propagate: true, filtering: [classical, quantum]}}
      - {method: walk-ak, with: {propagate: true}}
      - {method: walk-chunky, with: {propagate: true, chunk: 8}}
      - {method: walk-bounded, with: {propagate: true, levels: 2}}
