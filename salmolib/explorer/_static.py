"""An explorer on the site: every frame drawn ahead of time, for explorer.js to swap."""

import base64
import gzip
import itertools
import json
import math
from collections import Counter
from html import escape
from typing import Any

from matplotlib.artist import Artist

from salmolib.display import NO_MATHS
from salmolib.explorer import _canvas, _svg, _wording
from salmolib.explorer._controls import Choice, Slider
from salmolib.explorer._declaration import Declaration

_MAX_FRAMES = 2000

# Ids must differ even when a page shows the same explorer twice.
_shown: Counter[str] = Counter()


def _pieces(canvas: _canvas.Canvas, artists: list[Artist]) -> list[str]:
    return [_svg.fragment(artist, canvas.figure) for artist in artists]


def _all_frames(explorer: Declaration, stage: _canvas.Stage) -> dict[str, list[Any]]:
    """A pool of SVG pieces, and each frame's readout and pieces by panel."""
    controls = explorer.controls
    count = math.prod(len(control.values) for control in controls)
    if count > _MAX_FRAMES:
        raise ValueError(
            f"{explorer.id} has {count} combinations of steps and the site allows {_MAX_FRAMES}; "
            "give its controls fewer steps"
        )
    pool: dict[str, int] = {}
    frames = []
    for values in itertools.product(*(control.values for control in controls)):
        settings = {control.name: value for control, value in zip(controls, values, strict=True)}
        with stage.frame(settings) as frame:
            panels = [
                [pool.setdefault(piece, len(pool)) for piece in pieces]
                for pieces in map(_pieces, stage.canvases, frame.artists)
            ]
        frames.append([frame.readout, panels])
    return {"pool": list(pool), "frames": frames}


def _packed(frames: dict[str, list[Any]]) -> str:
    text = json.dumps(frames, separators=(",", ":"))
    return base64.b64encode(gzip.compress(text.encode(), mtime=0)).decode()


def _opening_panels(
    explorer: Declaration, stage: _canvas.Stage, prefix: str
) -> tuple[list[str], str]:
    """Each panel of the opening frame as an <svg> element, and the readout."""
    with _canvas.style():
        layers = []
        for canvas in stage.canvases:
            with canvas.without_overlay():
                under = _svg.fragment(canvas.figure, canvas.figure)
            layers.append((under, "".join(_pieces(canvas, canvas.overlay))))
    with stage.frame(explorer.settings()) as frame:
        data = list(map(_pieces, stage.canvases, frame.artists))
    panels = []
    for index, (canvas, (under, over)) in enumerate(zip(stage.canvases, layers, strict=True)):
        name = f"{prefix}-{index}"
        width, height = canvas.figure.get_size_inches() * 72
        placed = "".join(_svg.place(piece, f"{name}-{i}") for i, piece in enumerate(data[index]))
        panels.append(
            f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
            f'viewBox="0 0 {width:g} {height:g}" stroke-linejoin="round" aria-hidden="true">'
            f'{_svg.place(under, f"{name}-fixed")}<g class="explorer-data" id="{name}">{placed}</g>'
            f"{over}</svg>"
        )
    return panels, frame.readout


def _control(control: Slider | Choice, name: str) -> str:
    opening = escape(control.texts[control.opening])
    shared = f'id="{name}" name="{control.name}" autocomplete="off" disabled'
    room = ""
    if isinstance(control, Slider):
        room = ' data-room="{}"'.format("&#10;".join(map(escape, control.texts)))
        last = len(control.values) - 1
        field = (
            f'<span class="explorer-track" style="--opening:{control.opening / last:.4f}">'
            f'<input type="range" {shared} min="0" max="{last}" value="{control.opening}" '
            f'aria-valuetext="{opening}"></span>'
        )
    else:
        options = (
            f'<option value="{index}"{" selected" * (index == control.opening)}>{escape(text)}'
            "</option>"
            for index, text in enumerate(control.texts)
        )
        field = f"<select {shared}>{''.join(options)}</select>"
    return (
        f'<div class="explorer-control" data-opening="{control.opening}" '
        f'data-texts="{escape(json.dumps(control.texts))}">'
        f'<span><label for="{name}">{escape(control.label)}</label> '
        f'<b class="explorer-value" aria-hidden="true"{room}>{opening}</b></span>'
        f"{field}<small>{escape(control.mark)}</small></div>"
    )


def html(explorer: Declaration) -> str:
    stage = _canvas.Stage(explorer, dpi=72)
    _shown[explorer.id] += 1
    anchor = explorer.id if _shown[explorer.id] == 1 else f"{explorer.id}_{_shown[explorer.id]}"
    prefix = f"x{_shown.total()}"
    panels, readout = _opening_panels(explorer, stage, prefix)
    frames = controls = reset = longest = ""
    if explorer.controls:
        drawn = _all_frames(explorer, stage)
        frames = f' data-frames="{_packed(drawn)}"'
        longest = max((text for text, _ in drawn["frames"]), key=len)
        fields = (_control(control, f"{prefix}-{control.name}") for control in explorer.controls)
        controls = f'<div class="explorer-controls">{"".join(fields)}</div>'
        reset = (
            f'<button type="button" disabled>{escape(_wording.reset_label(explorer))}</button>'
            "<noscript><p>The controls need JavaScript.</p></noscript>"
        )
    columns = _canvas.columns(explorer.panels)
    shapes = [
        (1, canvas.figure.bbox.height / canvas.figure.bbox.width) for canvas in stage.canvases
    ]
    _, width, height = _canvas.arrange(explorer.panels, shapes)
    shape = "tall" if len(shapes) > columns else "wide" if columns > 1 else "single"
    return (
        f'<figure class="explorer" data-figure="{explorer.id}" data-basis="{explorer.basis}"'
        f' id="{anchor}" data-shape="{shape}" data-credit="{escape(_wording.credit(explorer))}"'
        f' style="--columns:{columns};--aspect:{width / height:.3f}"{frames}>'
        f'<div class="explorer-body {NO_MATHS}">'
        f'<p class="explorer-heading">{_wording.heading(explorer)}</p><div class="explorer-view">'
        f'<div class="explorer-panels" role="img" aria-label="{escape(explorer.alt)}" '
        f'data-columns="{columns}">{"".join(panels)}</div></div><div class="explorer-desk">'
        f'{controls}<div class="explorer-result" data-longest="{escape(longest)}">'
        f'<p class="explorer-readout" role="status">{escape(readout)}</p></div>{reset}</div></div>'
        f'<figcaption class="{NO_MATHS}">{escape(explorer.caption)}</figcaption></figure>'
    )
