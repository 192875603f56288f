"""What the ratings share: the scale from 0 to 100, and the chance of winning a district."""

import numpy as np

from burstfront.search.criteria.term import Term
from burstfront.search.runtime.jit import inline
from burstfront.search.runtime.numeric import normal_cdf, soft_sign

# The standard deviation of a district's share of the vote.
_SPREAD = 0.04
# At this width, `soft_sign` has the normal distribution's slope at 0.
_NORMAL_WIDTH = 1.2533
# A rating is rounded up from a half, so the search aims a little above that.
_ROUNDED_UP = 0.4
# Beyond either end of its scale a part changes nothing, and is still given some of its slope.
_SLOPE_BELOW, _SLOPE_ABOVE = 0.3, 0.1


@inline
def on_scale(value: float, worst: float, best: float) -> float:
    """It may lie below 0 or above 100."""
    return 100 * ((value - worst) / (best - worst))


@inline
def clipped(part: float) -> float:
    return min(max(part, 0.0), 100.0)


@inline
def rounded(part: float) -> float:
    """Halves go to the even number, as they do on the site."""
    return float(np.rint(clipped(part)))


@inline
def slope_at(part: float) -> float:
    return _SLOPE_BELOW if part < 0 else _SLOPE_ABOVE if part > 100 else 1.0


@inline
def beyond_scale(part: float) -> float:
    return slope_at(part) * (part - clipped(part))


@inline
def rated(term: Term, rating: float, unrounded: float, hidden: float) -> float:
    """Returns the rating, and notes the progress that it does not show."""
    term.rounding, term.partial_credit = unrounded - rating + _ROUNDED_UP, hidden
    return rating


@inline
def chance(share: float) -> float:
    return normal_cdf((share - 0.5) / _SPREAD)


@inline
def rough_lead(share: float, blur: float) -> float:
    """About twice `chance` less 1, and much quicker. `blur` widens it and lengthens its tails."""
    lead = (share - 0.5) / (_SPREAD * (1 + blur))
    square = lead * lead
    return soft_sign(lead * (1 + (1 - blur) * square * (0.15 + 0.025 * square)), _NORMAL_WIDTH)
