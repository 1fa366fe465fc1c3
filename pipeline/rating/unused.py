"""The keys that a case gives in vain, and why. tests/pipeline/rating/test_every_key.py holds every key to this.

A key counts as given if it is not at its default. It is named only if it is without effect in every mesh it reaches.
"""

from collections.abc import Iterator, Mapping
from itertools import chain
from typing import NamedTuple

from geometry.errors import InputError
from geometry.messages import Message, Text, joined, note
from pipeline.case.tables.fields import Table
from pipeline.case.tables.material import MaterialTable
from pipeline.case.tables.train import TrainCase
from pipeline.design.duty import Engagement
from pipeline.design.materials.library import BRONZES
from pipeline.design.materials.material import resolve_material
from pipeline.design.planets import SUPPORT_KEYS
from pipeline.design.resolve import Design
from pipeline.rating.accuracy import accuracy_grades
from pipeline.rating.iso.dynamic import COARSEST_RELIEVED
from pipeline.rating.iso.groups import NO_PITTING, UNCOVERED, group_of
from pipeline.rating.iso.relief import relief_amounts

GIVEN = Text("The factors that would follow are given.")
FE_ONLY = Text("Only the finite elements of `gearfea run` read that.")
SERVICE_ONLY = Text("Only the load factors by FE read that: `gearfea run`, unless fea.service is false.")
CAD_ONLY = Text("Only the solids and the finite elements have that.")
SOLIDS_ONLY = Text("Only the solids have that.")
MATERIAL = Text("The standards make no such difference for this material.")
OVERRULED = Text("Another key takes its place.")
AT_REST = Text("The gears are at rest.")
NO_FILM = Text("Only the film and the friction depend on that, and they are not calculated.")
CENTRED = Text("Without mounting.pinion_offset, the standards take the pinion as midway on a stiff shaft.")


class Rule(NamedTuple):
    keys: str  # dotted, with spaces between them
    holds: object  # if true, they are without effect
    reason: Text


class Scope(NamedTuple):
    """One mesh of one run."""

    design: Design
    engagement: Engagement
    solved: bool  # by finite elements

    def agma(self, symbols: str) -> bool:
        """Whether any of these factors is given."""
        return not self.engagement.agma.factors.keys().isdisjoint(symbols.split())

    def iso(self, symbols: str) -> bool:
        return not self.engagement.iso.factors.keys().isdisjoint(symbols.split())

    @property
    def in_service(self) -> bool:
        return self.solved and self.design.case.fea.service is not False

    @property
    def face_given(self) -> bool:
        """Whether neither standard works out the load across the face."""
        return self.agma("K_H") and self.iso("K_Hbeta")

    @property
    def iso_loads_given(self) -> bool:
        """Whether ISO works out none of the factors that follow from stiffness and accuracy."""
        return all(map(self.iso, ("K_v", "K_Hbeta", "K_Halpha", "K_Falpha")))

    @property
    def lubricated(self) -> bool:
        """Whether the oil's film counts: in the flank's results, or for scuffing or micropitting."""
        oil = self.design.case.lubricant
        return self.design.lubricated or bool(oil.scuffing_stage or oil.micropitting_stage)

    @property
    def static(self) -> bool:
        load = self.design.case.load
        return not (load.speed or load.cycles)

    @property
    def wohler(self) -> bool:
        return bool(self.design.case.life and self.design.case.life.wohler)


def _case_rules(scope: Scope) -> Iterator[Rule]:
    case = scope.design.case
    load, life, overload = case.load, case.life, scope.agma("K_o") and scope.iso("K_A")
    wohler = life.wohler if life else None
    yield Rule("study", True, Text("Only `gearfea study` reads that."))
    yield Rule("design", True, Text("Only `gearfea design` reads that."))
    yield Rule("optimize", True, Text("Only `gearfea optimize` reads that."))
    yield Rule(" ".join(f"fea.{key}" for key in type(case.fea).model_fields), not scope.solved, FE_ONLY)
    yield Rule("load.rotation mounting.alignment_tolerance pair.direction", not scope.in_service, SERVICE_ONLY)
    yield Rule("fea.damping", not scope.in_service, SERVICE_ONLY)
    yield Rule(" ".join(f"pair.{key}" for key in SUPPORT_KEYS), not scope.in_service, SERVICE_ONLY)
    yield Rule("load.driver load.driven", load.application_factor, OVERRULED)
    yield Rule("load.driver load.driven load.application_factor", overload, GIVEN)
    oil = " ".join(f"lubricant.{key}" for key in type(case.lubricant).model_fields if key != "flank")
    yield Rule(f"load.life {oil}", not load.speed, AT_REST)
    yield Rule("agma.critical_service iso.limited_pitting", scope.static, AT_REST)
    heat_counts = scope.lubricated or wohler or case.lubricant.viscosity
    yield Rule("load.temperature", scope.agma("Y_theta") and not heat_counts, GIVEN)
    film = "lubricant.density lubricant.pressure_viscosity lubricant.friction lubricant.load_sharing"
    yield Rule(film, not scope.lubricated, NO_FILM)
    yield Rule("lubricant.load_sharing", not scope.solved and case.lubricant.load_sharing == "fe", FE_ONLY)
    curve = "lubricant.base lubricant.viscosity_100 lubricant.viscosity_index"
    at_40 = case.lubricant.viscosity is None and (case.lubricant.viscosity_100 is None or case.lubricant.grade)
    yield Rule(curve, at_40 and not scope.lubricated, NO_FILM)
    yield Rule("life.includes_overload", life and not life.spectrum, Text("There is no spectrum."))
    yield Rule("life.wohler.finish", wohler and wohler.k_a, GIVEN)
    yield Rule("life.wohler.constant_unit", wohler and not wohler.constant, Text("There is no constant."))
    yield Rule("sizing.module_series", case.sizing and "module" not in case.sizing.find, Text("No module is sought."))


def _mesh_rules(scope: Scope) -> Iterator[Rule]:
    design, options, duty = scope.design, scope.engagement.iso, scope.engagement.duty
    tables, shaft = [member.table for member in duty.members], "mounting.bearing_span mounting.shaft_diameter"
    yield Rule("pair.face_width", all(table.face_width for table in tables), OVERRULED)
    yield Rule("pair.carrier pair.carrier_thickness pair.carrier_bore", True, SOLIDS_ONLY)
    yield Rule("pair.gap", not scope.solved and duty.pair.pinion.gap, CAD_ONLY)
    carburized = any(member.material.treatment == "carburized" for member in duty.members)
    yield Rule(
        "target.S_FF", not (carburized and duty.speed), Text("Flank fracture is rated for carburized gears that turn.")
    )
    either_way = not (design.stages or scope.solved or scope.lubricated or design.case.load.output_torque)
    yield Rule("pair.input", either_way, Text("The standards rate a pair alike, whichever gear drives."))
    yield Rule("pair.mesh_load_factor", scope.agma("K_gamma") and scope.iso("K_gamma"), GIVEN)
    yield Rule("mounting.enclosure", scope.agma("K_H K_Hma"), GIVEN)
    yield Rule("mounting.crowned mounting.adjusted", scope.face_given, GIVEN)
    if not scope.in_service:
        yield Rule(f"mounting.pinion_offset {shaft}", scope.face_given, GIVEN)
        yield Rule("mounting.shaft_diameter", scope.iso("K_Hbeta F_betay F_betax f_sh"), GIVEN)
        yield Rule(shaft, not ("pinion_offset" in duty.mounting.model_fields_set or design.case.sizing), CENTRED)
    yield Rule("agma.A_v agma.Q_v", scope.agma("K_v A_v") and all(table.accuracy_grade for table in tables), GIVEN)
    yield Rule("agma.A_v agma.Q_v", scope.agma("K_v") and scope.iso_loads_given and not scope.solved, GIVEN)
    yield Rule("agma.critical_service", not any(member.material.covered for member in duty.members), MATERIAL)
    yield Rule("agma.size_factor", scope.agma("K_s"), GIVEN)
    yield Rule("agma.tip_loading", scope.agma("Y_J"), GIVEN)
    yield Rule(
        "agma.tip_loading", duty.pair.overlap_ratio > 1, Text("AGMA loads such helical teeth at the tip anyway.")
    )
    yield Rule(
        "iso.arrangement iso.helix_modification iso.contact_pattern", scope.iso("K_Hbeta F_betay F_betax"), GIVEN
    )
    yield Rule("iso.arrangement iso.helix_modification", options.contact_pattern == "ideal", OVERRULED)
    yield Rule("iso.arrangement", scope.iso("f_sh K_prime"), GIVEN)
    yield Rule("iso.arrangement", not duty.mounting.pinion_offset, CENTRED)
    yield Rule("iso.flank_modification", scope.iso("f_ZCa"), GIVEN)
    no_f_zca = not duty.pair.overlap_ratio or options.edition == 2006
    yield Rule("iso.flank_modification", no_f_zca, Text("f_ZCa is for helical gears, in the 2019 edition."))
    deep = duty.pair.transverse_contact_ratio > 2  # then it allows Y_DT too
    yield Rule("iso.relief_matches_load", scope.iso("K_Halpha") and scope.iso("K_Falpha") and not deep, GIVEN)
    groups = [group_of(member.material) for member in duty.members]
    yield Rule("iso.quality", scope.iso("sigma_Hlim") and scope.iso("sigma_Flim"), GIVEN)
    yield Rule("iso.quality", all(group is UNCOVERED for group in groups), MATERIAL)
    may_pit = any(group.flank_knees is NO_PITTING and group is not UNCOVERED for group in groups)
    yield Rule("iso.limited_pitting", not may_pit, MATERIAL)


def _gear_rules(scope: Scope, index: int) -> Iterator[Rule]:
    engagement, lubricated = scope.engagement, scope.lubricated
    material, options = engagement.duty.members[index].material, engagement.iso
    gear = engagement.duty.pair.gears[index]
    yield Rule("hub", not (scope.solved or engagement.duty.members[index].table.web_thickness), SOLIDS_ONLY)
    yield Rule("web_holes bore_flat", not scope.solved, SOLIDS_ONLY)
    yield Rule("bore_shape", gear.hole.flat and not scope.solved, SOLIDS_ONLY)
    yield Rule("keyway", not (gear.keyway or scope.solved) and gear.hole.keyway, SOLIDS_ONLY)
    yield Rule("shaft deviations", not scope.in_service, SERVICE_ONLY)
    yield Rule("reversed_bending", scope.agma("Y_I") and scope.iso("Y_M"), GIVEN)
    yield Rule("roughness root_roughness", scope.static, AT_REST)
    has_root = material.covered or material.allowable_root_stress or scope.agma("sigma_FP") or scope.iso("sigma_Flim")
    yield Rule("reversed_bending", not (has_root or scope.wohler), MATERIAL)
    yield Rule("root_roughness", scope.iso("Y_RrelT Rz_root"), GIVEN)
    yield Rule("root_roughness", group_of(material) is UNCOVERED, MATERIAL)
    pinion, wheel = (member.material.surface_hardened for member in engagement.duty.members)
    yield Rule(
        "roughness", not lubricated and scope.iso("Rz_flank Z_R") and pinion == wheel, GIVEN
    )  # else it is in Z_W
    yield Rule("roughness", not (lubricated or any(one.material.covered for one in engagement.duty.members)), MATERIAL)
    if scope.solved:
        return
    yield Rule("end_chamfer", True, CAD_ONLY)
    shapes = " ".join(
        f"{relief}.{key}" for relief in ("tip_relief", "root_relief", "end_relief") for key in ("shape", "length")
    )
    yield Rule(shapes, True, Text("The standards take a relief by its amount alone; FE takes its whole shape."))
    yield Rule("web_thickness", scope.iso("C_R c_prime") or scope.iso_loads_given, GIVEN)
    yield Rule("crowning helix_slope end_relief", scope.face_given, GIVEN)
    yield Rule("accuracy_grade", scope.iso_loads_given and scope.agma("K_v A_v") and not lubricated, GIVEN)
    if not (lubricated or options.relief_matches_load or options.flank_modification != "none"):
        coarse = max(grade.value for grade in accuracy_grades(engagement.duty, engagement.agma)) > COARSEST_RELIEVED
        reason = Text("ISO's K_v credits a relief only up to class 5. See iso.relief_matches_load, or the FE results.")
        yield Rule("tip_relief root_relief", coarse, reason)
        yield Rule("tip_relief root_relief", scope.iso("K_v B_k"), GIVEN)
        reason = Text("ISO's K_v credits the smaller relief of the two ends of the path of contact, and one has none.")
        yield Rule("tip_relief root_relief", not all(relief_amounts(engagement.duty.pair)), reason)


def _material_rules(scope: Scope, index: int) -> Iterator[Rule]:
    member, quality = scope.engagement.duty.members[index], scope.engagement.iso.quality
    material, table = member.material, member.table.material
    outside_iso = not material.covered or material.treatment in BRONZES
    iso_given = scope.iso("sigma_Hlim") and scope.iso("sigma_Flim")
    agma_given = scope.agma("sigma_HP") and scope.agma("sigma_FP")
    yield Rule("material.quality", outside_iso, MATERIAL)
    yield Rule("material.quality", quality, OVERRULED)
    yield Rule("material.quality", iso_given, GIVEN)
    yield Rule("material.grade", outside_iso, MATERIAL)
    yield Rule("material.grade", agma_given and (iso_given or quality or table.quality), GIVEN)
    strengths = "material.hardness material.tensile_strength material.yield_strength"
    reason = Text("No safety factor follows from that; only the material's allowable stresses give one.")
    yield Rule(strengths, not (material.covered or scope.wohler), reason)
    yield Rule("material.hardness material.yield_strength", outside_iso and not scope.wohler, MATERIAL)
    if not (scope.solved or scope.lubricated):
        elastic_given = scope.agma("Z_E") and scope.iso("Z_E") and scope.iso_loads_given
        yield Rule("material.youngs_modulus material.poisson", elastic_given, GIVEN)
        yield Rule("material.density", scope.iso("K_v m_red n_E1"), GIVEN)
        yield Rule("material.density", not scope.engagement.duty.speed, AT_REST)
    yield Rule("material.alloy material.cast", iso_given and not scope.design.case.sizing, GIVEN)
    yield Rule("material.allowable_root_stress", scope.agma("sigma_FP") and scope.iso("sigma_Flim"), GIVEN)
    yield Rule("material.allowable_contact_stress", scope.agma("sigma_HP") and scope.iso("sigma_Hlim"), GIVEN)
    # ISO 6336-5 tells alloy from carbon steel, and cast from wrought, only where the steel is not surface hardened.
    soft = material.treatment in ("through hardened", "induction type b")
    yield Rule("material.alloy", not soft, MATERIAL)
    yield Rule("material.cast", not soft and material.treatment != "normalized", MATERIAL)


def _default(table: Table, name: str) -> object:
    """A material's follows from its other keys."""
    if not isinstance(table, MaterialTable):
        return type(table).model_fields[name].default
    try:
        _, assumed = resolve_material(table.model_copy(update={name: None}), "")
    except InputError:  # it is required
        return None
    return next((entry.value for entry in assumed if entry.key == f".{name}"), None)


def _is_given(table: object, key: str) -> bool:
    name, _, rest = key.partition(".")
    if not isinstance(table, Table) or name not in table.model_fields_set:
        return False
    value = getattr(table, name)
    return _is_given(value, rest) if rest else value not in (None, _default(table, name))


def _homes(scope: Scope) -> dict[str, Table | None]:
    """The tables that hold this mesh's keys, by their prefix; a later one overrules an earlier."""
    case, engagement = scope.design.case, scope.engagement
    if not isinstance(case, TrainCase):
        return {"": case}
    stage = next(
        table
        for table, own in zip(case.stage, scope.design.stages, strict=True)
        if own.engagements[0].key == engagement.key
    )
    mesh = "sun_mesh" if engagement.gear_names[0] == "sun" else "ring_mesh"
    return {"": case, f"{engagement.key}.": stage, f"{engagement.key}.{mesh}.": getattr(stage, mesh)}


def _reasons(rules: Iterator[Rule], homes: Mapping[str, Table | None], train: bool = False) -> dict[str, Text | None]:
    """For each given key that a rule names, under its full name: why it is without effect, or None if it has one."""
    found: dict[str, Text | None] = {}
    given = {name for table in homes.values() if table for name in table.model_fields_set}
    for keys, holds, reason in rules:
        for key in keys.split():
            own = key.removeprefix("pair.") if train else key
            if own.partition(".")[0] not in given:  # as for most keys
                continue
            if names := [prefix + own for prefix, table in homes.items() if _is_given(table, own)]:
                found[names[-1]] = found.get(names[-1]) or (reason if holds else None)
    return found


def unused_keys(design: Design, solved: bool) -> list[Message]:
    """One note for each reason. `solved` is whether the finite elements ran."""
    verdicts: dict[str, list[Text | None]] = {}
    for engagement in design.engagements:
        scope, duty = Scope(design, engagement, solved), engagement.duty
        found = _reasons(chain(_case_rules(scope), _mesh_rules(scope)), _homes(scope), bool(design.stages))
        for i, (gear, member) in enumerate(zip(duty.pair.gears, duty.members, strict=True)):
            found |= _reasons(chain(_gear_rules(scope, i), _material_rules(scope, i)), {f"{gear.name}.": member.table})
        for key, reason in found.items():
            verdicts.setdefault(key, []).append(reason)
    by_reason: dict[Text, list[str]] = {}
    for key, reasons in verdicts.items():
        if reasons[0] and all(reasons):
            by_reason.setdefault(reasons[0], []).append(key)
    return [
        note("case.unused", "Without effect on these results: {keys}. {reason}", keys=joined(keys), reason=reason)
        for reason, keys in by_reason.items()
    ]
