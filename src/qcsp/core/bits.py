"""Sets of small integers as 64-bit words, for compiled kernels."""

from typing import TYPE_CHECKING, Any

from numba import types
from numba.extending import intrinsic

if TYPE_CHECKING:

    def lowest_bit(word: Any) -> int:
        """The index of the lowest set bit of a word that is not zero."""

else:

    @intrinsic
    def lowest_bit(_context, word):
        def generate(context, builder, _signature, arguments):
            return builder.cttz(arguments[0], context.get_constant(types.boolean, False))

        return types.int64(types.uint64), generate
