"""What cannot be cut or cannot mesh raises InputError; what is only doubtful comes back as warnings."""

from geometry.checks.gear import THIN_TIP, check_gear
from geometry.checks.pair import LARGE_BACKLASH, SHIFT_ROUNDING, SMALL_CLEARANCE, TOUCH, check_pair

__all__ = ["LARGE_BACKLASH", "SHIFT_ROUNDING", "SMALL_CLEARANCE", "THIN_TIP", "TOUCH", "check_gear", "check_pair"]
