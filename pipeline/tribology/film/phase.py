"""The flank phase: film, friction and the choice of oil. docs/reference/lubrication.md lists its results."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from math import pi
from typing import Any

from geometry.messages import Message, Text, doubtful
from pipeline.analysis.results import LineLoads
from pipeline.case.tables.lubricant import LEAST_INDEX, Base
from pipeline.design.duty import Duty, Engagement
from pipeline.design.oil.oil import USUAL, Oil
from pipeline.design.resolve import Design
from pipeline.tribology.film import choice, friction
from pipeline.tribology.film import thickness as film
from pipeline.tribology.film.limits import friction_warnings, range_warnings
from pipeline.tribology.film.path import named_rolls
from pipeline.tribology.film.results import (
    AlongPath,
    AtPoint,
    FlankResults,
    OilChoice,
    OtherOil,
    StagesNeeded,
    ThinnestFilm,
    WorkingOil,
)
from pipeline.tribology.film.sharing import rigid_shares
from pipeline.tribology.film.sweep import Station, carried, fe_sharing, sliding_loss, stations_along, stations_at

Needs = Callable[[Oil], StagesNeeded | None]
_OF_POINT = "roll", "relative_radius", "line_load", "hertz_pressure", "half_width", "rolling_speed", "sliding_speed"


def _conditions(found: Station, oil: Oil, roughness: float) -> dict[str, Any]:
    """The fields of `AtPoint`."""
    point = found.point
    thickness = film.minimum_film(point, oil) if point.line_load else None
    ratio = None if thickness is None else thickness / roughness
    return {name: getattr(point, name) for name in _OF_POINT} | {
        "pinion_radius": point.radii[0],
        "wheel_radius": point.radii[1],
        "pinion_specific_sliding": point.specific_sliding[0],
        "wheel_specific_sliding": point.specific_sliding[1],
        "film_thickness": thickness,
        "film_ratio": ratio,
        "regime": None if ratio is None else film.regime(ratio),
        "friction": found.friction,
        "flash_temperature": friction.flash_temperature(point, found.friction),
    }


def _thinnest(duty: Duty, oil: Oil, loaded: Sequence[Station]) -> ThinnestFilm:
    thickness, roll = min((film.minimum_film(each.point, oil), each.point.roll) for each in loaded)
    ratio = thickness / film.composite_roughness(duty)
    return ThinnestFilm(film_thickness=thickness, film_roll=roll, film_ratio=ratio, regime=film.regime(ratio))


def _choice(duty: Duty, oil: Oil, loaded: Sequence[Station], needs: Needs) -> OilChoice:
    def checked(grade: int, index: float, base: Base) -> OtherOil:
        other = Oil(choice.grade_curve(grade, index), oil.temperature, base, USUAL[base].density)
        if base == oil.base:
            other = replace(other, density=oil.density, given_pressure_viscosity=oil.given_pressure_viscosity)
        thinnest = _thinnest(duty, other, loaded)
        return OtherOil.from_parts(
            thinnest, grade=grade, base=base, viscosity_index=index, viscosity=other.viscosity, stages=needs(other)
        )

    speed = duty.speed * pi / 30e3 * duty.pair.working_radius(duty.pair.pinion)
    grade, index = choice.table_grade(speed, oil.temperature), max(oil.curve.index, LEAST_INDEX)
    return OilChoice(
        pitch_speed=speed,
        classes=list(choice.oil_classes(duty.service.driver, duty.service.driven)),
        method="splash" if speed < choice.SPLASH_UP_TO else "circulation",
        grade=grade,
        table_oil=checked(grade, choice.TABLE_INDEX, "pag") if grade else None,
        same_kind=checked(choice.equivalent_grade(grade, index, oil.temperature), index, oil.base) if grade else None,
        notes=list(choice.notes(speed, oil.temperature)),
        stages=needs(oil),
    )


def _sharing_warnings(duty: Duty, stations: Sequence[Station], asked: bool, elastic: bool) -> Iterator[Message]:
    """The FE model's sharing may be `asked` for, and it is used if `elastic`."""
    if elastic:
        if (beyond := 1 - carried(duty, stations)) > 0.02:
            yield doubtful(
                "flank.beyond_path",
                "about {beyond:.0%} of the load lies beyond the path of contact. The loss leaves it out.",
                beyond=beyond,
            )
    elif asked:
        yield doubtful(
            "flank.needs_fe", "FE load sharing needs `gearfea flank` or `gearfea run`. These results take rigid teeth."
        )
    elif duty.pair.misalignment or any(gear.modifications != gear.modifications.large() for gear in duty.pair.gears):
        yield doubtful(
            "flank.rigid_teeth",
            "the film, friction and heat are those of rigid teeth, without the relief, crowning or misalignment. For "
            'those, set lubricant.load_sharing = "fe" and use `gearfea flank` or `gearfea run`.',
        )


def flank_results(
    design: Design, engagement: Engagement, loads: LineLoads | None, needs: Needs = lambda _: None
) -> tuple[FlankResults, list[Message]]:
    """The results and the warnings. `loads` are those of the finite elements, if they ran.

    `needs` gives the test stages that the pair asks of an oil.
    """
    duty, pair, oil, table = engagement.duty, engagement.duty.pair, design.oil, design.case.lubricant
    elastic = loads if table.load_sharing == "fe" else None
    sharing = fe_sharing(duty, elastic) if elastic else partial(rigid_shares, pair)
    rolls = stations_along(pair)  # the named points are among them
    stations = stations_at(duty, oil, sharing, rolls, table.friction)
    loaded = [each for each in stations if each.point.line_load]
    roughness = film.composite_roughness(duty)
    points = [_conditions(each, oil, roughness) for each in stations]
    path = AlongPath(**{name: [point[name] for point in points] for name in AtPoint.model_fields})
    loss, unit_loss = sliding_loss(pair, stations), sliding_loss(pair, stations, friction=1)
    origin = "given" if oil.given_pressure_viscosity else "estimated"
    results = FlankResults.from_parts(
        _thinnest(duty, oil, loaded),
        load_sharing="fe" if elastic else "rigid",
        oil=WorkingOil.from_parts(
            oil, viscosity_100=oil.curve.at(100), viscosity_index=oil.curve.index, pressure_viscosity_origin=origin
        ),
        composite_roughness=roughness,
        hertz_pressure=max(path.hertz_pressure),
        flash_temperature=max(path.flash_temperature),
        mean_friction=loss / unit_loss,
        loss_factor=unit_loss / duty.power,
        power_loss=loss,
        efficiency=1 - loss / duty.power,
        points={name: AtPoint(**points[rolls.searchsorted(roll)]) for name, roll in named_rolls(pair).items()},
        path=path,
        choice=_choice(duty, oil, loaded, needs),
    )
    warnings = [
        *range_warnings(duty, oil, loaded),
        *([] if table.friction else friction_warnings(loaded)),
        *_sharing_warnings(duty, stations, table.load_sharing == "fe", bool(elastic)),
    ]
    return results, [warning.under(Text("Flank")) for warning in warnings]
