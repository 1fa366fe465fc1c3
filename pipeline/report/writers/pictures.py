"""A report's pictures as PNG files. Each is a job of its own, which can be pickled and drawn in any process."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from io import BytesIO

import matplotlib.style
import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from fea.store import STORE
from fea.tasks import results, start
from pipeline.report.charts.lettering import Canvas
from pipeline.report.charts.rulers import use_rulers
from pipeline.report.charts.style import SETTINGS, draw
from pipeline.report.document import Block, Cover, Picture, Scene, Section
from pipeline.report.presentation import Presentation, current, presented

Drawn = Mapping[Picture, bytes]
DPI = 150


def _with_palette(image: Image.Image) -> Image.Image:
    """256 colours make a third of the bytes, in less time. The quantiser takes means, which would grey the paper."""
    reduced = image.quantize(method=Image.Quantize.FASTOCTREE)
    palette = np.reshape(reduced.getpalette() or (), (-1, 3))
    palette[palette.min(axis=1) >= 250] = 255
    reduced.putpalette(palette.ravel().tolist())
    return reduced


def png(picture: Picture, presentation: Presentation) -> bytes:
    """A style that the caller has set plays no part: the workers would lack it, and the cache would keep it."""
    with matplotlib.style.context(SETTINGS, after_reset=True), presented(presentation):
        canvas = Canvas(Figure(figsize=(picture.width, picture.height), dpi=DPI, layout="constrained"))
        draw(picture, canvas.figure)
        use_rulers(canvas.figure)
        canvas.draw()  # once, where savefig would draw twice
    image, stream = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB"), BytesIO()
    (image if picture.shaded else _with_palette(image)).save(stream, "png", compress_level=6)
    return stream.getvalue()


def _pictures(blocks: Iterable[Block | None]) -> Iterator[Picture]:
    for block in blocks:
        if isinstance(block, Picture | Scene):
            yield block.still if isinstance(block, Scene) else block


def draw_all(content: Sequence[Section], cover: Cover | None = None) -> Drawn:
    """A picture that the store has, from the same plot of the same values, is not drawn again."""
    blocks = [cover.gears if cover else None, *(block for section in content for block in section.blocks)]
    store, drawn = STORE.get(), dict.fromkeys(_pictures(blocks), b"")
    tasks, keys = {}, {}
    for picture in drawn:
        if store:
            keys[picture] = store.key(png, (replace(picture, caption=""), current()), {})
            with suppress(KeyError):
                drawn[picture] = store.read(keys[picture]).tobytes()
                continue
        tasks[picture] = start(png, picture, current())
    for picture, file in zip(tasks, results(list(tasks.values())), strict=True):
        drawn[picture] = file
        if store:
            store.write(keys[picture], np.frombuffer(file, np.uint8))
    return drawn
