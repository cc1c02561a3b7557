"""Paint an explorer's panels into one PNG, redrawing only the data."""

import struct
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from salmolib.explorer import _canvas
from salmolib.explorer._declaration import Declaration

DPI = 150


def _png(rgba: NDArray[np.uint8]) -> bytes:
    """Pillow tries every filter on every row. A chart packs as well with none, and far sooner."""
    height, width, _ = rgba.shape
    rows = np.pad(rgba.reshape(height, -1), ((0, 0), (1, 0)))  # A leading 0 means "no filter".
    per_metre = round(DPI / 0.0254)
    chunks = (
        b"IHDR" + struct.pack(">2I5B", width, height, 8, 6, 0, 0, 0),  # 8 bits, RGBA
        b"pHYs" + struct.pack(">2IB", per_metre, per_metre, 1),
        b"IDAT" + zlib.compress(rows.data, 1),
        b"IEND",
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )


class Painter:
    def __init__(self, explorer: Declaration) -> None:
        self._stage = _canvas.Stage(explorer, DPI)
        self._backgrounds = []
        with _canvas.style():
            for canvas in self._stage.canvases:
                with canvas.without_overlay():
                    canvas.agg.draw()
                self._backgrounds.append(canvas.agg.copy_from_bbox(canvas.figure.bbox))

        sizes = [np.shape(canvas.agg.buffer_rgba())[1::-1] for canvas in self._stage.canvases]
        self._corners, self.width, self.height = _canvas.arrange(explorer.panels, sizes)

    def paint(self, settings: Mapping[str, Any]) -> tuple[bytes, str]:
        """The picture and the readout."""
        sheet = np.full((self.height, self.width, 4), 255, dtype=np.uint8)
        with self._stage.frame(settings) as frame:
            for canvas, background, artists, (left, top) in zip(
                self._stage.canvases, self._backgrounds, frame.artists, self._corners, strict=True
            ):
                canvas.agg.restore_region(background)
                for artist in [*artists, *canvas.overlay]:
                    canvas.axes.draw_artist(artist)
                pixels = np.asarray(canvas.agg.buffer_rgba())
                sheet[top : top + pixels.shape[0], left : left + pixels.shape[1]] = pixels
        return _png(sheet), frame.readout
