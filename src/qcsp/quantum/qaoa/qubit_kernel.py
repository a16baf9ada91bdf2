"""The fast path for a state of qubits alone.

It works in the basis that an S gate on each qubit leads to. That changes neither the cost nor a
probability, and it makes the mixer a real rotation, which acts on the real and the imaginary parts
apart. Every inner loop then runs over adjacent floats, several in one machine instruction.
"""

import numpy as np
from numpy.typing import NDArray

from qcsp.core.jit import compiled

Floats = NDArray[np.float64]

# Both parts of a block and a scratch copy fit in the first cache; a span fits in the second.
_BLOCK, _SPAN = 1 << 10, 1 << 14


@compiled
def probabilities(
    costs: NDArray[np.uint32], phases: NDArray[np.complex128], betas: Floats
) -> Floats:
    """`phases[layer, cost]` is what a layer multiplies an amplitude by, before its mixer."""
    size = len(costs)
    real, imaginary = _start(size)
    block, span = min(size, _BLOCK), min(size, _SPAN)
    scratch = np.empty(block)
    for layer in range(len(betas)):
        cos, sin = np.cos(betas[layer] / 2), np.sin(betas[layer] / 2)
        for outer in range(0, size, span):
            for start in range(outer, outer + span, block):
                re, im = real[start : start + block], imaginary[start : start + block]
                _turn(re, im, costs[start : start + block], phases[layer])
                _rotate_block(re, scratch, cos, sin)
                _rotate_block(im, scratch, cos, sin)
            _rotate_from(real[outer : outer + span], block, cos, sin)
            _rotate_from(imaginary[outer : outer + span], block, cos, sin)
        _rotate_from(real, span, cos, sin)
        _rotate_from(imaginary, span, cos, sin)
    for index in range(size):
        real[index] = real[index] ** 2 + imaginary[index] ** 2
    return real


@compiled
def _start(size: int) -> tuple[Floats, Floats]:
    """The uniform superposition, times i for each bit that is set."""
    real, imaginary = np.empty(size), np.empty(size)
    real[0], imaginary[0] = size**-0.5, 0.0
    done = 1
    while done < size:
        for index in range(done):
            real[done + index], imaginary[done + index] = -imaginary[index], real[index]
        done *= 2
    return real, imaginary


@compiled
def _turn(
    re: Floats, im: Floats, costs: NDArray[np.uint32], phases: NDArray[np.complex128]
) -> None:
    for index in range(len(re)):
        phase, a, b = phases[costs[index]], re[index], im[index]
        re[index] = a * phase.real - b * phase.imag
        im[index] = a * phase.imag + b * phase.real


@compiled
def _rotate_block(block: Floats, scratch: Floats, cos: float, sin: float) -> None:
    """All its qubits. Each pass moves the top one to the bottom, so that no stride is short."""
    left = len(block)
    while left >= 4:
        _rotate_top(block, scratch, cos, sin)
        _rotate_top(scratch, block, cos, sin)
        left //= 4
    if left == 2:
        _rotate_top(block, scratch, cos, sin)
        for index in range(len(block)):
            block[index] = scratch[index]


@compiled
def _rotate_top(source: Floats, target: Floats, cos: float, sin: float) -> None:
    upper = source[len(source) // 2 :]
    for index in range(len(upper)):
        a, b = source[index], upper[index]
        # A signed index would be tested for wrapping round, which stops the vectoriser.
        target[np.uint64(2 * index)] = cos * a + sin * b
        target[np.uint64(2 * index + 1)] = cos * b - sin * a


@compiled
def _rotate_from(part: Floats, stride: int, cos: float, sin: float) -> None:
    """The qubits from this stride up, two in each pass over the memory."""
    while 4 * stride <= len(part):
        for rows in part.reshape(-1, 4, stride):
            _rotate_two(rows[0], rows[1], rows[2], rows[3], cos, sin)
        stride *= 4
    if stride < len(part):
        lower, upper = part[:stride], part[stride:]
        for index in range(stride):
            a, b = lower[index], upper[index]
            lower[index], upper[index] = cos * a + sin * b, cos * b - sin * a


@compiled
def _rotate_two(w: Floats, x: Floats, y: Floats, z: Floats, cos: float, sin: float) -> None:
    for index in range(len(w)):
        a, b = cos * w[index] + sin * x[index], cos * x[index] - sin * w[index]
        c, d = cos * y[index] + sin * z[index], cos * z[index] - sin * y[index]
        w[index], y[index] = cos * a + sin * c, cos * c - sin * a
        x[index], z[index] = cos * b + sin * d, cos * d - sin * b
