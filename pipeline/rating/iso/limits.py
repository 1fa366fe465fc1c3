"""The stress numbers of a material, by ISO 6336-5:2016."""

from functools import lru_cache

from geometry.messages import Formula, Text, doubtful, note
from pipeline.design.materials.material import Material
from pipeline.rating.iso.groups import kind_of, soft_root
from pipeline.rating.iso.limit_table import BENDING, CONTACT, Line
from pipeline.rating.sheet import Value

NITRALLOY_ROOT = {"ML": 250.0, "MQ": 340.0}  # MPa; it has no quality ME
CONVERSION = 0.015  # tables that convert hardness differ by about this much: 58 HRC is 653 or 660 HV


def lines_of(kind: str, quality: str, root: bool) -> list[Line]:
    """The lines of one kind and quality, from the softest to the hardest."""
    return [line for line in (BENDING if root else CONTACT) if line.kind == kind and quality in line.qualities]


@lru_cache(maxsize=256)
def stress_number(name: str, material: Material, quality: str | None, root: bool) -> Value:
    """sigma_Flim of the root or sigma_Hlim of the flank (formula 2, table 1), for a material that has a kind.

    Hardness over a line's range earns nothing; under it, the line is continued. Both warn.
    """
    kind, warnings = kind_of(material, root), []
    chosen, core = quality or material.iso_quality, material.core_hardness.hrc
    origin = Text("grade {grade}", grade=material.grade)
    if quality or material.quality:
        origin = Formula("iso.quality" if quality else "material.quality")
    lines = [line for line in lines_of(kind, chosen, root) if not line.core or core >= line.core - 1e-9]
    if not lines:
        warnings.append(
            note("iso.soft_core", "ISO quality MQ needs a core of 25 HRC or more; sigma_Flim is that of ML.")
        )
        chosen, origin, lines = "ML", Text("soft core"), lines_of(kind, "ML", root)
    hardness = material.hardness
    if root and soft_root(material):
        hardness = material.core_hardness
        warnings.append(
            doubtful(
                "iso.soft_root",
                "its root is not hardened, so ISO's root strength is that of the core. Hardening that ends in or "
                "near the fillet can weaken it further.",
            )
        )
    scale = lines[0].scale
    x, shown = hardness.to(scale), hardness.shown_as(scale)
    line = next((line for line in reversed(lines) if x >= line.softest), lines[-1] if lines[-1].core else lines[0])
    slack = 0 if scale == hardness.scale else CONVERSION
    softest, hardest = lines[0].softest, lines[-1].hardest
    if not softest * (1 - slack) <= x <= hardest * (1 + slack):
        symbol = "sigma_Flim" if root else "sigma_Hlim"
        taken = (
            Text("taken at {hardest:g} {scale}", hardest=hardest, scale=scale)
            if x > hardest
            else Text("extrapolated, and may be too high")
        )
        warnings.append(
            doubtful(
                "iso.hardness_range",
                "{shown} is outside the range of ISO 6336-5 for {kind} {quality} ({softest:g} to {hardest:g} "
                "{scale}); {symbol} is {taken}.",
                shown=shown,
                kind=kind,
                quality=chosen,
                softest=softest,
                hardest=hardest,
                scale=scale,
                symbol=symbol,
                taken=taken,
            )
        )
    rule = Formula(f"{line.slope:g} {scale} + {line.intercept:g}") if line.slope else Text("constant")
    if line.slope and x > line.hardest:
        rule = Text("{rule}, at its limit of {hardest:g} {scale}", rule=rule, hardest=line.hardest, scale=scale)
    given = Text("{shown}, core of {core:g} HRC or more", shown=shown, core=line.core) if line.core else shown
    formula = Text(
        "ISO 6336-5 table 1, {kind}, {quality} ({origin}), {given}: {rule}",
        kind=kind,
        quality=chosen,
        origin=origin,
        given=given,
        rule=rule,
    )
    stress = line.stress(min(x, line.hardest))
    if root and material.treatment.startswith("nitralloy"):
        stress = min(stress, NITRALLOY_ROOT["ML" if chosen == "ML" else "MQ"])
        formula = Text(
            "ISO 6336-5 figure 14, note 2: nitriding steel with aluminium, {quality} ({origin})",
            quality=chosen,
            origin=origin,
        )
    return Value(stress, formula, warnings=[warning.under(Text(name)) for warning in warnings])
