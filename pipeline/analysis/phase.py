"""The finite-element phase of one engagement.

The mesh cycle comes from the model that the case asks for. A spur pair always has the plane model's results at single
contact too, since those are defined for an even load.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from threadpoolctl import ThreadpoolController

from fea.mesh.section import rim_radius
from fea.tasks import start
from fea.vtu import SavedField
from geometry.messages import Message, Text
from pipeline.analysis.body import body_messages
from pipeline.analysis.plane import PlaneAnalysis
from pipeline.analysis.results import CyclePeak, FeGear, FeResults, LineLoads, LoadedRoot, Place, ResolvedContact, Rim
from pipeline.analysis.rim import harmless_tension, rim_results
from pipeline.analysis.service.phase import service_results
from pipeline.analysis.service.results import Service
from pipeline.analysis.setup import Scope
from pipeline.analysis.solution import Found, Progress, fe_model
from pipeline.analysis.spatial import SpatialAnalysis
from pipeline.case.tables.fea import FeaTable
from pipeline.design.duty import Duty, Engagement
from pipeline.design.resolve import Design

# The many small products gain little from BLAS threads, and run several times slower with them on a busy machine.
_THREADS = ThreadpoolController()


@dataclass(frozen=True)
class Solution:
    results: FeResults
    line_loads: LineLoads
    fields: Mapping[str, SavedField]  # by the stem of their VTU file
    warnings: list[Message]
    ideal: FeResults | None = None  # of the same pair with generated teeth, if it has measured ones


InService = tuple[Service | None, list[Message]]


def in_service(design: Design, engagement: Engagement) -> InService:
    model = fe_model(engagement.duty, design.case.fea.model_copy(update={"model": "3d"}))
    with _THREADS.limit(limits=1):
        return service_results(design, engagement, model)


def with_service(nominal: Solution, found: InService) -> Solution:
    """With `fea.service` added to the results."""
    service, warnings = found
    results = nominal.results.model_copy(update={"service": service})
    return replace(nominal, results=results, warnings=[*nominal.warnings, *(one.under(Text("FE")) for one in warnings)])


def _contacts(duty: Duty, options: FeaTable) -> Found[dict[Place, ResolvedContact | None]]:
    return PlaneAnalysis(duty, options).contacts()


class FeAnalysis:
    """`options` has its model filled in. Making the analysis checks that it fits in memory.

    An `earlier` analysis of the same gears lends its factorisations, so a change of load makes no new ones.
    """

    def __init__(self, duty: Duty, options: FeaTable, earlier: "FeAnalysis | None" = None) -> None:
        self._duty, self._options = duty, options
        self._plane: PlaneAnalysis | None = None
        self._spatial: SpatialAnalysis | None = None
        if not duty.pair.helix_angle:
            self._plane = PlaneAnalysis(duty, options, earlier._plane if earlier else None)
        if options.model == "3d":
            with _THREADS.limit(limits=1):
                self._spatial = SpatialAnalysis(duty, options, earlier._spatial if earlier else None)

    @property
    def stored(self) -> bool:
        """Whether it has a 3D model whose results the store holds."""
        return self._spatial is not None and self._spatial.stored

    def start(self) -> None:
        """Offers the gears of a 3D model to the workers, ahead of a full `solve`."""
        if self._spatial:
            self._spatial.start()

    def solve(self, progress: Progress = lambda _: None, scope: Scope = "full") -> Solution:
        with _THREADS.limit(limits=1):
            return self._solve(progress, scope)

    def _gear(
        self, index: int, scope: Scope, peak: CyclePeak, root: LoadedRoot | None, rim: list[Rim] | None
    ) -> FeGear:
        stress, unknowns, tangential = root.stress if root else None, None, None
        if scope == "convergence":  # of the mesh that was asked for, not one that the error estimate went on to
            asked = root.convergence[1] if root else None
            finest = peak.face.convergence[-1] if peak.face else asked
            stress, unknowns = asked.stress if asked else None, finest.unknowns if finest else None
        if scope == "sensitivity" and self._plane:
            tangential = self._plane.tangential_root_stress(index)
        return FeGear(
            **dict(peak),
            held_diameter=2 * rim_radius(self._duty.pair.gears[index]),
            singular=self._duty.pair.gears[index].unrated_root or None,
            root_stress_hpstc=stress,
            hpstc=root,
            rim=rim,
            root_stress_tangential=tangential,
            unknowns=unknowns,
        )

    def _solve(self, progress: Progress, scope: Scope) -> Solution:
        plane, options, full = self._plane, self._options, scope == "full"
        in_3d = self._spatial.cycle(progress, full) if self._spatial else None
        roots = loads = in_plane = frames = contacts = None
        on_rims = []
        if plane:
            resolving = full or (scope == "convergence" and not in_3d)
            in_contact = start(_contacts, self._duty, options) if resolving else None
            progress(Text("Root stress"))
            roots, loads = plane.root_stresses(), plane.prescribed()
            if full:
                on_rims = [
                    start(rim_results, plane.model, i, plane.hpstc_load(i), roots.value[i].stress, limit)
                    for i, limit in enumerate(harmless_tension(self._duty, index) for index in (0, 1))
                ]
            if not in_3d:
                progress(Text("Mesh cycle"))
                in_plane = plane.cycle()
                frames = plane.frames() if full else None
            if in_contact:
                progress(Text("Contact pressure"))
                contacts = in_contact.result()
        rims = [task.result() for task in on_rims]
        solved = in_3d or in_plane
        assert solved, "a helical pair's model is 3D"
        cycle = solved.value
        pinion, wheel = (
            self._gear(i, scope, peak, roots.value[i] if roots else None, rims[i].value if rims else None)
            for i, peak in enumerate(cycle.peaks)
        )
        pressures = dict(cycle.pressures)
        if contacts:  # at single contact, the resolved pressure under the whole load takes the place of the cycle's
            pressures |= {place: contact.pressure if contact else None for place, contact in contacts.value.items()}
        results = FeResults(
            **dict(cycle.deflection),
            model=options.model or "plane strain",
            line_load=self._duty.normal_force / self._duty.pair.face_width,
            pinion=pinion,
            wheel=wheel,
            contact_pressure=pressures,
            friction=options.friction if in_plane else None,
            cycle=cycle.detail if in_plane else None,
            spatial=cycle.detail if in_3d else None,
            teeth=options.teeth if plane else None,
            cut_faces=options.cut_faces if plane else None,
            loads=loads.value if loads else None,
            contact=contacts.value if contacts else None,
        )
        results = results.model_copy(update={"contact_pressure_method": results.pressure_methods})
        whole = Found(results).after(in_3d, roots, loads, *rims, in_plane, contacts, frames)
        warnings = [*whole.warnings, *(body_messages(self._duty) if full else ())]
        return Solution(results, cycle.line_loads, whole.fields, [each.under(Text("FE")) for each in warnings])
