"""Why the standards differ: AGMA's stresses and strengths over ISO's, as products of like factors."""

from math import prod

from geometry.messages import Text
from pipeline.rating.sheet import Sheet
from pipeline.rating.standards import Ratings
from pipeline.records.gears import PerGear
from pipeline.records.record import Record, Words


class Effect(Record):
    """The factors by which each standard allows for one thing."""

    name: Words
    agma_factors: str
    iso_factors: str
    agma: float
    iso: float
    ratio: float


class Split(Record):
    """Of one gear. The effects multiply to the ratio of the stresses, and to that of the strengths."""

    stress: list[Effect]
    strength: list[Effect]
    stress_ratio: float
    strength_ratio: float
    safety_ratio: float


class Splits(PerGear[Split | None]):
    """None where a standard has no rating of that gear."""


class Differences(Record):
    root: Splits
    contact: Splits


# Each row: its name, then the factors of AGMA and of ISO. "1/X" divides.
Row = tuple[Text, str, str]
_LOAD: tuple[Row, ...] = (
    (Text("overload"), "K_o", "K_A"),
    (Text("load paths"), "K_gamma", "K_gamma"),
    (Text("dynamics"), "K_v", "K_v"),
    (Text("size"), "K_s", ""),
)
_ROOT_STRESS = (
    (Text("tooth form: the nominal stress"), "sigma_F0", "sigma_F0 1/Y_B"),
    *_LOAD,
    (Text("load across the face"), "K_H", "K_Fbeta"),
    (Text("load between teeth"), "", "K_Falpha"),
    (Text("rim"), "K_B", "Y_B"),
)
_CONTACT_LOAD = (
    *_LOAD,
    (Text("load across the face"), "K_H", "K_Hbeta"),
    (Text("load between teeth"), "", "K_Halpha"),
    (Text("surface"), "Z_R", ""),
)
_RELIABILITY = (Text("reliability and temperature"), "1/Y_Z 1/Y_theta", "")
_ROOT_STRENGTH = (
    (Text("material"), "sigma_FP", "sigma_Flim Y_ST"),
    (Text("life"), "Y_N", "Y_NT"),
    (Text("reversed bending"), "Y_I", "Y_M"),
    (Text("notch, roughness and size"), "", "Y_deltarelT Y_RrelT Y_X"),
    _RELIABILITY,
)
_CONTACT_STRENGTH = (
    (Text("material"), "sigma_HP", "sigma_Hlim"),
    (Text("life"), "Z_N", "Z_NT"),
    (Text("work hardening"), "Z_W", "Z_W"),
    (Text("oil, speed, roughness and size"), "", "Z_L Z_v Z_R Z_X"),
    _RELIABILITY,
)


def _product(sheet: Sheet, symbols: str, gear: int) -> float:
    product = 1.0
    for name in symbols.split():
        product *= 1 / sheet[name[2:], gear] if name[:2] == "1/" else sheet[name, gear]
    return product


def _effect(ratings: Ratings, gear: int, row: Row, *, square_root: bool = False) -> Effect:
    name, agma, iso = row
    first, second = _product(ratings.agma, agma, gear), _product(ratings.iso, iso, gear)
    if square_root:
        first, second, agma, iso = first**0.5, second**0.5, agma and f"sqrt({agma})", iso and f"sqrt({iso})"
    return Effect(name=name, agma_factors=agma, iso_factors=iso, agma=first, iso=second, ratio=first / second)


def _split(stress: list[Effect], strength: list[Effect]) -> Split:
    load, limit = prod(effect.ratio for effect in stress), prod(effect.ratio for effect in strength)
    return Split(stress=stress, strength=strength, stress_ratio=load, strength_ratio=limit, safety_ratio=limit / load)


def _root(ratings: Ratings, gear: int) -> Split | None:
    if ratings.agma.get("S_F", gear) is None or ratings.iso.get("S_F", gear) is None:
        return None
    stress = [_effect(ratings, gear, row) for row in _ROOT_STRESS]
    return _split(stress, [_effect(ratings, gear, row) for row in _ROOT_STRENGTH])


def _contact(ratings: Ratings, gear: int) -> Split | None:
    if ratings.agma.get("S_H", gear) is None or ratings.iso.get("S_H", gear) is None:
        return None
    hertz = Text("Hertz stress at the rated point"), "sigma_H0", f"sigma_H0 {('Z_B', 'Z_D')[gear]} 1/Z_eps"
    stress = [_effect(ratings, gear, row) for row in (hertz, (Text("contact ratio"), "", "Z_eps"))]
    stress += [_effect(ratings, gear, row, square_root=True) for row in _CONTACT_LOAD]
    return _split(stress, [_effect(ratings, gear, row) for row in _CONTACT_STRENGTH])


def differences(ratings: Ratings) -> Differences:
    gears = list(enumerate(ratings.roles))
    return Differences(
        root=Splits(**{role: _root(ratings, index) for index, role in gears}),
        contact=Splits(**{role: _contact(ratings, index) for index, role in gears}),
    )
