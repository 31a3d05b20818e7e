"""What a fit must reach to count as converged."""

import math

MAX_RHAT = 1.01
MIN_ESS = 400
# A Laplace fit's errors, in posterior SDs. Chains that disagreed by the first would have MAX_RHAT.
# Up to the second, its widths too are within 10% of NUTS's.
MAX_ERROR = math.sqrt(MAX_RHAT**2 - 1)
AS_GOOD_AS_NUTS = 0.07
