"""A view of a scene as pixels, for the PDF and for a browser without WebGL. It is lit as viewer.js lights it."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from geometry.arrays import Indices, Reals
from pipeline.report.scenes.model import RAMP, Model, View

_LIGHT = np.array([-0.35, 0.5, 0.79])  # in the view's axes
_FINER = 1.5  # it is drawn so much larger, then reduced, to smooth the edges


def _corners(model: Model, view: View) -> Reals:
    """Of the triangles that face the viewer: x, y, depth, light, shade (or -1) and piece; shape (triangles, 3, 6)."""
    found = []
    for number in view.pieces:
        piece = model.pieces[number]
        shape, turns = model.shapes[piece.shape], np.array(piece.turns) + piece.rate * model.frame / model.frames
        cos, sin, zero = np.cos(turns), np.sin(turns), 0 * turns
        back = np.array([[cos, sin, zero], [-sin, cos, zero], [zero, zero, zero + 1]]).transpose(2, 0, 1) @ view.axes.T
        table = np.empty((len(turns), len(shape.points), 6), dtype=np.float32)
        table[..., :3] = shape.points @ back + view.axes @ piece.origin
        table[..., 3] = 0.64 + 0.42 * np.maximum(shape.normals @ back @ _LIGHT, 0)
        table[..., 4] = -1 if shape.shades is None else shape.shades[0, model.frame :: model.frames][: len(turns)]
        table[..., 5] = number
        a, b, c = np.moveaxis((table[..., 0] + 1j * table[..., 1])[:, shape.triangles], -1, 0)
        copies, facing = np.nonzero(((b - a).conj() * (c - a)).imag > 0)
        found.append(table[copies[:, None], shape.triangles[facing]])
    return np.concatenate(found)


def _between(starts: Reals, ends: Reals) -> tuple[Indices, Indices]:
    """The whole numbers from each start up to its end, and how many each interval has."""
    first = np.ceil(starts).astype(np.intp)
    counts = np.maximum(np.ceil(ends).astype(np.intp) - first, 0)
    return np.arange(counts.sum()) + np.repeat(first - np.cumsum(counts) + counts, counts), counts


def _spans(corners: Reals) -> tuple[Indices, Reals, Reals]:
    """The rows of pixels that cross the triangles, with the values at their left and right ends; shape (6, spans)."""
    order = corners[:, :, 1].argsort(axis=1) + 3 * np.arange(len(corners))[:, None]
    low, middle, high = (corners.reshape(-1, 6).take(each, axis=0).T for each in order.T)
    found = []
    for start, end in ((low, middle), (middle, high)):
        rows, counts = _between(start[1], end[1])
        y, crossed = rows.astype(np.float32), counts > 0
        ends = []
        for first, last in ((low, high), (start, end)):
            begin, rise = first[:, crossed], (last - first)[:, crossed]
            begin, slope = (np.repeat(each, counts[crossed], axis=1) for each in (begin, rise / rise[1]))
            ends.append(begin + slope * (y - begin[1]))
        swapped = ends[0][0] > ends[1][0]
        found.append((rows, np.where(swapped, ends[1], ends[0]), np.where(swapped, ends[0], ends[1])))
    rows, left, right = (np.concatenate(each, axis=-1) for each in zip(*found, strict=True))
    return rows, left, right


def render(model: Model, view: View, width: int, height: int) -> NDArray[np.uint8]:
    """With the first field at the first frame shown. The view fills the picture, which is at most of this size."""
    corners = _corners(model, view)
    corners[:, :, :2] -= [corners[:, :, axis].min() for axis in (0, 1)]
    size = np.array([corners[:, :, axis].max() for axis in (0, 1)])
    scale = _FINER * (np.array([width, height]) / size).min()
    corners[:, :, :2] *= scale
    wide, high = np.ceil(scale * size).astype(int) + 2

    rows, left, right = _spans(corners)
    columns, counts = _between(left[0], right[0])
    spans, slopes = np.repeat(np.arange(len(counts)), counts), (right - left) / np.maximum(right[0] - left[0], 1e-6)
    along, pixels = columns.astype(np.float32) - left[0][spans], ((high - 1 - rows) * wide)[spans] + columns
    depths, nearest = left[2][spans] + along * slopes[2][spans], np.full(high * wide, -np.inf, dtype=np.float32)
    np.maximum.at(nearest, pixels, depths)
    seen = np.flatnonzero(depths == nearest[pixels])
    spans, along, pixels = spans[seen], along[seen], pixels[seen]
    light, shade, piece = (left[row][spans] + along * slopes[row][spans] for row in (3, 4, 5))

    ramp = np.column_stack(
        [np.interp(np.arange(256), np.linspace(0, 255, len(RAMP)), each) for each in np.transpose(RAMP)]
    )
    palette = np.vstack([ramp, [each.colour for each in model.pieces]]).astype(np.float32)
    colours = np.where(shade < -0.5, 256.5 + piece, np.minimum(shade + 0.5, 255)).astype(np.intp)
    bands = np.full((3, high * wide), 255, dtype=np.uint8)
    for band, levels in zip(bands, palette.T, strict=True):
        band[pixels] = np.minimum(levels[colours] * light, 255)
    image = Image.merge("RGB", [Image.fromarray(band.reshape(high, wide)) for band in bands])
    reduced = max(round(wide / _FINER), 1), max(round(high / _FINER), 1)
    return np.asarray(image.resize(reduced, Image.Resampling.BILINEAR))
