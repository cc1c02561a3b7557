"""An explorer under a kernel: ipywidgets that replace one picture in place."""

import gc
import traceback
from html import escape
from typing import Any

import ipywidgets as widgets

from salmolib.display import NO_MATHS
from salmolib.explorer import _raster, _wording
from salmolib.explorer._controls import Choice, Slider
from salmolib.explorer._declaration import Declaration

_SCREEN_DPI = 96


def _text(html: str) -> str:
    return f'<div class="{NO_MATHS}" style="line-height:1.4">{html}</div>'


def _failure(error: Exception, explorer: Declaration) -> str:
    """The error, and the line of the drawing function at which it arose."""
    name = getattr(explorer.draw, "__name__", "")
    lines = [step.line for step in traceback.extract_tb(error.__traceback__) if step.name == name]
    said = escape(f"{type(error).__name__}: {error}")
    return (
        f'<div role="alert"><b>The figure could not be drawn at these settings.</b> {said}'
        f"<pre>{escape(''.join(filter(None, lines[-1:])))}</pre></div>"
    )


def _input(control: Slider | Choice, label_em: float) -> Any:
    kind = widgets.SelectionSlider if isinstance(control, Slider) else widgets.Dropdown
    return kind(
        options=control.texts,
        index=control.opening,
        description=control.label,
        style={"description_width": f"{label_em:.1f}em"},
        layout={"width": f"{label_em + 24:.1f}em", "max_width": "100%"},
    )


def widget(explorer: Declaration) -> Any:
    painter = _raster.Painter(explorer)
    width = f"{painter.width * _SCREEN_DPI // _raster.DPI}px"
    picture = widgets.Image(
        format="png", layout={"width": width, "max_width": "100%", "height": "auto"}
    )
    readout = widgets.HTML(layout={"min_height": "3em"})
    label_em = 1 + 0.55 * max((len(control.label) for control in explorer.controls), default=0)
    pairs = [(control, _input(control, label_em)) for control in explorer.controls]
    resetting = False

    def draw() -> None:
        settings = {control.name: control.values[box.index] for control, box in pairs}
        picture.value, text = painter.paint(settings)
        picture.layout.visibility = "visible"
        readout.value = _text(f'<b role="status">{escape(text)}</b>')

    def redraw(_change: object = None) -> None:
        try:
            if not resetting:
                draw()
        except Exception as error:
            # ipywidgets would swallow it, and leave the old picture under the new setting.
            picture.layout.visibility = "hidden"
            readout.value = _text(_failure(error, explorer))

    def reset(_button: object) -> None:
        nonlocal resetting
        resetting = True
        for control, box in pairs:
            box.index = control.opening
        resetting = False
        redraw()

    rows = []
    for control, box in pairs:
        box.observe(redraw, "index")
        mark = widgets.HTML(f"<small>({escape(control.mark)})</small>")
        rows.append(widgets.HBox([box, mark], layout={"flex_flow": "row wrap"}))
    if pairs:
        button = widgets.Button(description=_wording.reset_label(explorer))
        button.on_click(reset)
        rows.append(button)
    draw()
    gc.unfreeze()
    gc.collect()
    gc.freeze()  # or a search of all Python's objects for garbage would now and then stall a slider
    # An Image widget takes no alt text, and fails to draw if it is given a tooltip.
    alt = f'<span role="img" aria-label="{escape(explorer.alt)}"></span>'
    heading = widgets.HTML(_text(_wording.heading(explorer) + alt))
    caption = widgets.HTML(_text(escape(explorer.caption)))
    return widgets.VBox([heading, picture, *rows, readout, caption], layout={"max_width": "800px"})
