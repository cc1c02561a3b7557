import itertools

import numpy as np
import pytest
from matplotlib.figure import Figure

from salmolib.trout import ReachModel, figures

pytestmark = pytest.mark.filterwarnings("error")


def test_the_papers_figures_have_all_their_panels():
    panels = {figure.id: len(figure.panels) for figure in figures.FIGURES}
    assert [panels[f"trout-{number}"] for number in range(1, 7)] == [6, 4, 2, 3, 3, 4]


@pytest.mark.parametrize(
    ("name", "inferred", "stated"),
    [
        ("figure_3", "17.0% without", "14.0% without"),
        ("figure_4", "−1.00 at 1×", "−0.99 at 1×"),
        ("figure_5", "Most 2+ trout at 40%", "Most 2+ trout at 50%"),
        ("figure_6", "40%, 40%, 40% at prey", "100%, 50%, 30% at prey"),
    ],
)
def test_figures_3_to_6_open_on_the_inferred_reading_and_say_so(name, inferred, stated):
    figure = getattr(figures, name)
    panels = Figure().subplots(len(figure.panels))
    assert inferred in figure.draw(*panels, **figure.settings())
    assert stated in figure.draw(*panels, **figure.settings(carry_surplus=False))
    assert "start: Carried (inferred)" in [control.mark for control in figure.controls]
    assert "our inference" in figure.caption


@pytest.mark.parametrize("figure", figures.FIGURES, ids=lambda figure: figure.id)
def test_data_stay_inside_the_axes_at_every_setting(figure):
    panels = Figure().subplots(len(figure.panels))
    names = [control.name for control in figure.controls]
    for values in itertools.product(*(control.values for control in figure.controls)):
        readout = figure.draw(*panels, **dict(zip(names, values, strict=True)))
        assert "nan" not in readout.split()
        for axes in panels:
            for boxes in axes.collections:
                axes.update_datalim(np.vstack([path.vertices for path in boxes.get_paths()]))
            for artist in [*axes.lines, *axes.patches, *axes.collections, *axes.texts]:
                artist.remove()
    if figure is figures.figure_5:
        # Carried recruits can run off the top of (c). Its other lines never pass capacity.
        assert 100 * ReachModel().run().capacity[2].max() < figure.panels[2].ylim[1]
        panels[2].dataLim.y1 = figure.panels[2].ylim[1]
    # An Axes remembers the bounds of everything that was ever drawn on it.
    for axes, panel in zip(panels, figure.panels, strict=True):
        for drawn, limits in zip(
            axes.dataLim.get_points().T, (panel.xlim, panel.ylim), strict=True
        ):
            assert np.clip(drawn, *sorted(limits)) == pytest.approx(drawn), panel.title
