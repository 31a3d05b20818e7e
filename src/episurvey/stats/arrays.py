"""Array types. Draws lie along the first axis, except where a function says otherwise."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Ints = NDArray[np.int64]
Indices = NDArray[np.uint32]  # unsigned, so that compiled code need not check for negative ones
Flags = NDArray[np.bool_]
