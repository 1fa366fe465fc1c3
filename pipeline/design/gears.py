"""From the case's tables to gears, with the defaults that follow from other values."""

from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from math import cos, floor, pi, radians, tan

from geometry.checks import check_gear, check_pair
from geometry.cutter import Rack, Shaper
from geometry.errors import Adjustable, InputError
from geometry.gear import Gear
from geometry.involute import inv
from geometry.messages import Message, Text, doubtful
from geometry.pair import Pair
from pipeline.case.tables.fields import Table
from pipeline.case.tables.pair import CutterTable, GearTable, SharedKeys
from pipeline.design.assumptions import Assumption, Assumptions
from pipeline.design.body import BODY_KEYS, refuse_keys, with_body
from pipeline.design.duty import Member
from pipeline.design.idler import idler_distances
from pipeline.design.materials.material import resolve_material
from pipeline.design.measured.tooth import as_thick_as_measured, with_measured_tooth
from pipeline.design.modifications import LARGEST, modified, shaping
from pipeline.design.racks import basic_rack, named_rack, rack_warnings
from pipeline.design.shifts import center_distance, fitted, shift_warnings
from pipeline.design.straight import rack_note, with_back, with_bar
from pipeline.design.thickness import check_sizes, thinned, with_backlash

RING_RIM = 4.0  # modules: above the 3.5 at which ISO's rim factor of a ring reaches 1
_SHARED_KEYS = set(SharedKeys.model_fields)
# `chain` must read no other key of a gear.
_SHAPE_KEYS = GearTable.model_fields.keys() - {"material", "accuracy_grade", "roughness", "root_roughness", "shaft"}


def _given(table: Table, among: Container[str]) -> dict[str, object]:
    """Those of these keys that the case gives, with what it gives in their own tables."""
    given = table.model_fields_set
    values = {name: value for name, value in vars(table).items() if name in given and name in among}
    return {name: _given(own, vars(own)) if isinstance(own, Table) else own for name, own in values.items()}


class GearBuilder:
    """Builds and checks the gears that share one [pair] table, and collects assumptions and warnings."""

    def __init__(self, table: SharedKeys, key: str = "pair", must_mesh: bool = True) -> None:
        self.table, self.key, self.must_mesh = table, key, must_mesh
        self.assumptions = Assumptions()
        self._pick = self.assumptions.pick
        self.warnings: list[Message] = []
        self.module = self._normal_module()
        self.pressure_angle = radians(table.pressure_angle)
        if table.double_helical and not table.helix_angle:
            raise InputError(f"{key}.helix_angle", "a double helical pair needs a helix angle.")
        if table.gap is not None and not table.double_helical:
            raise InputError(f"{key}.gap", "only a double helical pair has a gap. Set double_helical = true.")
        self.gap = self._pick(f"{key}.gap", table.gap, 0.0) if table.double_helical else 0.0

    def _normal_module(self) -> float:
        table = self.table
        modules = [
            table.module,
            table.transverse_module and table.transverse_module * cos(radians(table.helix_angle)),
            table.diametral_pitch and 25.4 / table.diametral_pitch,
            table.circular_pitch and table.circular_pitch / pi,
        ]
        given = [module for module in modules if module]
        if len(given) != 1:
            raise InputError(
                f"{self.key}.module",
                "give exactly one of module, transverse_module, diametral_pitch and circular_pitch.",
            )
        return given[0]

    def blank(self, table: GearTable, name: str, hand: int, mate: Gear | None = None) -> Gear:
        """The gear's size, unthinned and with no cutter chosen. An "auto" profile shift is 0 as yet."""
        width = table.face_width or self.table.face_width
        if width is None:
            raise InputError(f"{self.key}.face_width", "it is required, unless each gear gives its own.")
        gear = Gear(
            name=name,
            teeth=table.count,
            module=self.module,
            pressure_angle=self.pressure_angle,
            helix_angle=hand * radians(self.table.helix_angle) or 0.0,
            face_width=width,
            tip_radius=0.0,
            profile_shift=0.0 if table.profile_shift == "auto" else table.profile_shift,
            rack=Rack(addendum=named_rack(table.rack)[0]),
            shaper=Shaper(0) if table.internal else None,
            double_helical=self.table.double_helical,
            gap=self.gap,
            end_chamfer=table.end_chamfer or 0.0,
        )
        return with_bar(gear, table, mate, self.assumptions)

    def cut(self, gear: Gear, table: GearTable) -> Gear:
        """A blank whose shift and thinning are settled, with its cutter, body and tip; before its checks."""
        rack = basic_rack(gear, table, self.assumptions)
        gear = replace(gear, rack=rack, modifications=shaping(table, gear.name, rack, self.module, self.assumptions))
        gear = replace(gear, tip_radius=table.tip_diameter / 2 if table.tip_diameter else gear.standard_tip_radius)
        gear = self._as_ring(gear, table) if table.internal else self._with_bore(gear, table)
        return with_measured_tooth(gear, table)

    def _with_bore(self, gear: Gear, table: GearTable) -> Gear:
        for key in ("outer_diameter", "cutter"):
            if getattr(table, key) is not None:
                raise InputError(f"{gear.name}.{key}", "only a ring has it. Remove it, or set internal = true.")
        return (with_back if gear.bar else with_body)(gear, table, self.assumptions)

    def _as_ring(self, gear: Gear, table: GearTable) -> Gear:
        name, cutter = gear.name, table.cutter or CutterTable()
        if table.bore or table.keyway:
            raise InputError(f"{name}.bore", "a ring has no bore or keyway. Give its outer_diameter.")
        refuse_keys(table, name, BODY_KEYS, Text("a ring does not take it. Remove it."))
        ring_teeth = int(gear.teeth)
        usual = max(min(ring_teeth * 2 // 3, 50), 5)
        reason = Text("two thirds of the ring's, at most 50")
        # With fewer teeth between them, cutter and ring have no working pressure angle.
        shifts = cutter.profile_shift + gear.generating_shift
        fewer = 2 * tan(gear.pressure_angle) * shifts / inv(gear.transverse_pressure_angle)
        if ring_teeth - usual <= fewer:
            usual, reason = max(floor(ring_teeth - 1.25 * fewer), 5), Text("few enough for the ring's profile shift")
        teeth = self._pick(f"{name}.cutter.teeth", cutter.teeth, usual, reason)
        if table.cutter is None:
            self._pick(f"{name}.cutter.profile_shift", None, cutter.profile_shift)
        gear = replace(gear, shaper=Shaper(teeth, cutter.profile_shift))
        if table.rack.root_radius is None and not gear.rack.root_radius and teeth < ring_teeth:
            trials = (replace(gear, rack=replace(gear.rack, root_radius=step / 20)) for step in range(6, 0, -1))
            gear = next((trial for trial in trials if trial.fillet.half_land >= 0), gear)
            reason = Text("0.3, or what fits the cutter's tip")
            self._pick(f"{name}.rack.root_radius", None, gear.rack.root_radius, reason)
        outside = 2 * (gear.root_radius + RING_RIM * gear.module)
        reason = Text("a rim of {rim:g} modules", rim=RING_RIM)
        return replace(gear, outer_diameter=self._pick(f"{name}.outer_diameter", table.outer_diameter, outside, reason))

    def finished(self, gear: Gear, table: GearTable, inside: Pair | None = None) -> Gear:
        """The checked gear. A ring's default tip is cut back to clear the fillet of the pinion of `inside`."""
        reason = Text("the rack's addendum and the profile shift")
        if gear.internal and table.tip_diameter is None:
            least = gear.base_radius * 1.001
            if inside and inside.center_distance > gear.base_radius - inside.pinion.base_radius:
                form_roll = max(inside.pinion.form_roll, inside.pinion.thickest().form_roll)
                least = max(least, gear.radius_at(inside.wheel_roll(form_roll + 0.02 * gear.module)))
            if least > gear.tip_radius:
                gear = replace(gear, tip_radius=least)
                reason = Text("shortened to the base circle, where the involute starts")
                if inside:
                    reason = Text("shortened to clear the fillet of {gear}", gear=inside.pinion.name)
        if not gear.bar:
            self._pick(f"{gear.name}.tip_diameter", table.tip_diameter, 2 * gear.tip_radius, reason)
        self.warnings += check_gear(gear)
        return gear

    def check_running(self, check: Callable[[], list[Message]]) -> None:
        """Collects the warnings of a check of gears in mesh. Where only solids are wanted, its refusal is one too."""
        try:
            self.warnings += check()
        except InputError as error:
            if self.must_mesh:
                raise
            warning = doubtful(
                "geometry.poor_mesh", "{cause} The gears are built, but cannot run so.", cause=error.cause
            )
            self.warnings.append(warning.under(error.key))

    def engagement(
        self, pinion: Gear, wheel: Gear, distance: float, tables: tuple[GearTable | None, GearTable]
    ) -> Pair:
        """The checked pair, with its flanks modified. A middle gear has no table here: its first mesh did that."""
        pair = Pair(pinion, wheel, distance, self.table.misalignment)
        if not pair.has_line_of_action:
            check_pair(pair, self.key)  # it refuses them: such gears have no place in an assembly
        self.check_running(lambda: check_pair(pair, self.key))
        if self.table.backlash is None:
            self.warnings += shift_warnings(pair, self.key)
        if abs(pair.misalignment) > LARGEST * self.module:
            raise InputError(
                f"{self.key}.misalignment", "it is over the limit of {most} modules. Is it in um?", most=LARGEST
            )
        first, second = (
            modified(pair, index, table, self.assumptions) if table else pinion for index, table in enumerate(tables)
        )
        return pair if first is pinion and second is wheel else replace(pair, pinion=first, wheel=second)

    def _settled(
        self, tables: Sequence[GearTable], names: Sequence[str], idler: bool
    ) -> tuple[list[Gear], list[float]]:
        """The blanks with their profile shifts and thinning, and each mesh's centre distance."""
        gears = [self.blank(tables[0], names[0], 1)]
        for table, name in zip(tables[1:], names[1:], strict=True):
            mate, hand = gears[-1], 1 if len(gears) == 1 else -1
            gears.append(self.blank(table, name, hand if table.internal else -hand, mate))
            if table.internal and gears[-1].teeth <= mate.teeth:
                raise InputError(
                    f"{name}.teeth", "a ring needs more teeth than the {teeth:g} inside it.", teeth=mate.teeth
                ).trying(Adjustable(f"{name}.teeth", mate.teeth, 3 * mate.teeth + 20, 1))
        given = self.table.center_distance and self.table.center_distance + gears[1].datum
        if idler:
            distances = idler_distances(gears, tables, given, f"{self.key}.center_distance")
        else:
            distances = [given or center_distance(gears, tables, self.key, self.assumptions)] * len(gears[1:])
        gears = fitted(gears, tables, distances, self.key, self.assumptions)
        gears = [thinned(gear, table, self.assumptions) for gear, table in zip(gears, tables, strict=True)]
        gears = [as_thick_as_measured(gear, table) for gear, table in zip(gears, tables, strict=True)]
        if self.table.backlash is not None:
            gears = with_backlash(gears, tables, distances, self.table.backlash, f"{self.key}.backlash")
            for name in names:
                self.assumptions.withdraw(f"{name}.thinning")
        return gears, distances

    def chain(self, tables: Sequence[GearTable], names: Sequence[str], idler: bool = False) -> list[Pair]:
        """The meshes of gears that each meet the next: a pair; sun, planet and ring; or pinion, `idler` and wheel."""
        content = repr([_given(self.table, _SHARED_KEYS), *(_given(table, _SHAPE_KEYS) for table in tables)])
        order = _Order(content, self.table, tables, self.key, self.must_mesh, tuple(names), idler)
        pairs, assumptions, warnings = _built(order)
        self.assumptions += assumptions
        self.warnings += warnings
        return list(pairs)

    def _chain(self, tables: Sequence[GearTable], names: Sequence[str], idler: bool) -> list[Pair]:
        if tables[0].internal:
            raise InputError(f"{names[0]}.internal", "only the wheel can be a ring.")
        for number, (table, name) in enumerate(zip(tables, names, strict=True)):
            if table.teeth == "rack" and (number, len(tables)) != (1, 2):
                raise InputError(f"{name}.teeth", "only a wheel that meshes with its pinion can be a rack.")
        blanks, distances = self._settled(tables, names, idler)
        mate = self.finished(self.cut(blanks[0], tables[0]), tables[0])
        pairs: list[Pair] = []
        for blank, table, distance in zip(blanks[1:], tables[1:], distances, strict=True):
            gear = self.cut(blank, table)
            gear = self.finished(gear, table, Pair(mate, gear, distance))
            pairs.append(self.engagement(mate, gear, distance, (None if pairs else tables[0], table)))
            mate = pairs[-1].wheel
        for gear, table in zip((pairs[0].pinion, *(pair.wheel for pair in pairs)), tables, strict=True):
            self.warnings += check_sizes(gear, table) + rack_warnings(gear, table.rack)
        if pairs[0].wheel.bar and self.must_mesh:
            self.warnings.append(rack_note(pairs[0].wheel))
        return pairs

    def pair(self, tables: tuple[GearTable, GearTable], names: tuple[str, str] = ("pinion", "wheel")) -> Pair:
        return self.chain(tables, names)[0]

    def member(self, table: GearTable, name: str, speed: float, engagements: int = 1) -> Member:
        """A gear that turns at `speed` against its mates, and meets `engagements` of them on one flank in a turn."""
        material, assumed = resolve_material(table.material, f"{name}.material")
        self.assumptions += assumed
        self.warnings += material.doubts
        return Member(table, material, 60 * abs(speed) * engagements, table.reversed_bending)


@dataclass(frozen=True)
class _Order:
    """All that decides a chain of gears. Its tables count by their `content`: the given keys that shape the gears."""

    content: str
    shared: SharedKeys = field(compare=False)
    tables: Sequence[GearTable] = field(compare=False)
    key: str
    must_mesh: bool
    names: tuple[str, ...]
    idler: bool


@lru_cache(maxsize=64)  # advice, studies and searches rate the same gears at other loads and in other steels
def _built(order: _Order) -> tuple[list[Pair], list[Assumption], list[Message]]:
    builder = GearBuilder(order.shared, order.key, order.must_mesh)
    builder.assumptions.clear()  # the caller has those of the shared table
    return builder._chain(order.tables, order.names, order.idler), builder.assumptions, builder.warnings
