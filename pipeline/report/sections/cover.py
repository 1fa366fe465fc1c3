"""What stands before the first section: the title block and a picture of the gears."""

import json
from functools import partial
from hashlib import sha256

from pipeline.case.tables.report import ReportTable
from pipeline.report.charts.stills import still
from pipeline.report.document import Cover, Picture, Scene
from pipeline.report.presentation import tr
from pipeline.report.scenes.gears import drawn_design, gears_builder
from pipeline.results.whole import Results


def case_digest(results: Results) -> str:
    """The start of the SHA-256 of the resolved case, without its name and title block: of what was calculated."""
    inputs = {key: value for key, value in results.case.items() if key not in ("name", "report")}
    digits = sha256(json.dumps(inputs, sort_keys=True, separators=(",", ":")).encode()).hexdigest()
    return " ".join(digits[start : start + 4] for start in range(0, 16, 4))


def cover(results: Results) -> Cover:
    """What the case does not give stays blank, to be filled in by hand. No clock is read."""
    given = results.tables.report or ReportTable()
    entries = [
        (tr("Project"), given.project),
        (tr("Case digest"), case_digest(results)),
        (tr("Date"), given.date),
        (tr("Revision"), given.revision),
    ]
    signers = [(tr("Author"), given.author), (tr("Checked by"), given.checker)]
    if not (design := drawn_design(results)):
        return Cover(entries, signers, None)
    model = gears_builder(design)
    picture = Picture(tr("The gears in mesh"), partial(still, model, [0]), 2.6, 4.0, shaded=True)
    return Cover(entries, signers, Scene(picture, model))
