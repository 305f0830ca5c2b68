"""Which figure each kind of file gets, and how figures become PNG."""
import io
from collections.abc import Callable

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.image import imsave

from . import halos, images, runs, spectra
from .errors import InputError
from .source import Array, Source, label_apart
from .style import Plate, apply_style

DOTS_PER_INCH = 130

# In the order of a page.
DRAWERS: dict[str, Callable[[list[Source]], Plate]] = {
    "maps": images.draw_maps,
    "power_spectrum": spectra.draw,
    "halo_catalogue": halos.draw,
    "snapshot": images.draw_snapshots,
    "run_log": runs.draw,
}


def draw_plates(sources: list[Source]) -> list[Plate]:
    """One plate for each kind, with its files overlaid or side by side, the earliest first."""
    for source in sources:
        if source.kind not in DRAWERS:
            raise InputError(f"{source.path} is of kind {source.kind}; quicklook draws {', '.join(DRAWERS)}")
    apply_style()
    plates = []
    for kind, draw in DRAWERS.items():
        alike = sorted((source for source in sources if source.kind == kind), key=lambda source: -source.redshift)
        if alike:
            label_apart(alike)
            plates.append(draw(alike))
    return plates


def render(plate: Plate) -> Array:
    plate.figure.set_dpi(DOTS_PER_INCH)
    canvas = FigureCanvasAgg(plate.figure)
    canvas.draw()
    return np.asarray(canvas.buffer_rgba())[..., :3]


def as_png(plates: list[Plate]) -> bytes:
    """The plates one above another."""
    pictures = [render(plate) for plate in plates]
    width = max(picture.shape[1] for picture in pictures)
    padded = []
    for picture in pictures:
        spare = width - picture.shape[1]
        padded.append(np.pad(picture, ((0, 0), (spare // 2, spare - spare // 2), (0, 0)), constant_values=255))
    stream = io.BytesIO()
    imsave(stream, np.vstack(padded), format="png", dpi=DOTS_PER_INCH)
    return stream.getvalue()
