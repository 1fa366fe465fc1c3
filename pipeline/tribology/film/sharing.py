"""Load sharing between rigid teeth: the load spreads evenly over all the lines of contact.

A share is the load on a unit length of line, over the transverse normal force on a unit of face width.
"""

from math import ceil, floor

import numpy as np

from geometry.arrays import Reals
from geometry.pair import Pair

EDGE = 1e-9  # base pitches: a tooth pair this near an end of the path carries nothing
_STEPS = (np.arange(200) + 0.5) / 200


def pairs_in_contact(place: float, contact_ratio: float) -> int:
    return 1 + max(ceil(place - EDGE) - 1, 0) + max(ceil(contact_ratio - place - EDGE) - 1, 0)


def _line_length(fronts: Reals, contact_ratio: float, overlap: float) -> Reals:
    """Of all lines of contact, in whole lines, when one's leading end is so many base pitches along the path."""
    part = contact_ratio % 1

    def summed(places: Reals) -> Reals:
        """The excess over the whole number of pairs, from 0 to each place. In place, as the arrays are large."""
        whole = np.floor(places)
        places -= whole
        whole *= part
        whole += np.minimum(places, part, out=places)
        return whole

    return floor(contact_ratio) + (summed(fronts.copy()) - summed(fronts - overlap)) / overlap


def rigid_shares(pair: Pair, rolls: Reals) -> tuple[Reals, Reals]:
    """The largest and the mean share across the face, at each of the pinion's roll lengths.

    Spur pairs share equally: half, whole, half, or thirds and halves for a contact ratio over 2. Where a pair enters
    or leaves, the larger share holds. On a helical pair each section passes the roll length at another instant, and so
    meets another total length of line.
    """
    path, overlap = pair.path, pair.overlap_ratio
    places, ratio = (rolls[:, None] - path.start) / path.base_pitch, path.contact_ratio
    if overlap < 1e-6:
        shares = np.array([1 / pairs_in_contact(place, ratio) for place in places.ravel().tolist()])
        return shares, shares
    kinks = (np.array([0, ratio, overlap, ratio + overlap]) - places) % 1
    fronts = np.hstack([places, places + overlap, places + np.minimum(kinks, overlap)])

    def mean_over(span: float) -> Reals:
        return (1 / _line_length(places + span * _STEPS, ratio, overlap)).mean(axis=1)

    pitches, rest = divmod(overlap, 1)
    mean = ((pitches and pitches * mean_over(1)) + rest * mean_over(rest)) / overlap
    return 1 / _line_length(fronts, ratio, overlap).min(axis=1), mean
