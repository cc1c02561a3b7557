"""The controls never hide the plot that they move."""

import pytest
from playwright.sync_api import expect

from tests.book.pages import NOTEBOOKS, next_frame, page_of, ready_explorers, visit

pytestmark = pytest.mark.parametrize("name", [page_of(path) for path in NOTEBOOKS])

LAPTOP = {"viewport": {"width": 1366, "height": 657}}
PHONE = {"viewport": {"width": 390, "height": 664}, "has_touch": True, "is_mobile": True}

# For each panel, whether the controls overlap it at any point of a scroll past the figure.
COVERED = """figure => {
    const controls = figure.querySelector('.explorer-desk');
    const panels = [...figure.querySelectorAll('svg')];
    const covered = panels.map(() => false);
    for (let top = innerHeight; top > -figure.offsetHeight; top -= 40) {
        scrollBy({top: figure.getBoundingClientRect().top - top, behavior: 'instant'});
        panels.forEach((svg, index) => covered[index] ||=
            svg.getBoundingClientRect().bottom > controls.getBoundingClientRect().top + 1);
    }
    return covered;
}"""

# Moves a control with one panel in view. Gives how much of the best-seen changed panel then shows.
SEEN_WHILE_MOVING = """(input, start) => {
    const figure = input.closest('figure');
    const controls = figure.querySelector('.explorer-desk');
    const panels = [...figure.querySelectorAll('svg')];
    const foot = panels.at(start).getBoundingClientRect().bottom + controls.offsetHeight + 8;
    scrollBy({top: foot - innerHeight, behavior: 'instant'});
    const [opening, before] = [input.value, panels.map(svg => svg.innerHTML)];
    const move = value => { input.value = value; input.dispatchEvent(new Event('input')); };
    move(opening == 0 ? (input.length ?? Number(input.max) + 1) - 1 : 0);
    const desk = controls.getBoundingClientRect();
    const header = document.querySelector('.bd-header-article').offsetHeight;
    const seen = panels.filter((svg, index) => svg.innerHTML != before[index]).map(svg => {
        const box = svg.getBoundingClientRect();
        return (Math.min(box.bottom, desk.top) - Math.max(box.top, header)) / box.height;
    });
    move(opening);
    return desk.bottom > innerHeight + 1 ? 0 : seen.length ? Math.max(...seen) : 1;
}"""


# What is out of view, or under something else, of a figure's panels, controls and readout.
HIDDEN = """figure => [...figure.querySelectorAll('svg, input, select, [role=status]')].filter(
  part => {
    const box = part.getBoundingClientRect();
    return [box.top + 4, box.bottom - 4].some(y => {
        const top = document.elementFromPoint(box.left + box.width / 2, y);
        return !part.contains(top);
    });
}).map(part => part.name || part.tagName)"""


def test_on_a_laptop_a_control_in_focus_is_seen_with_its_whole_figure(browser, address, name):
    with visit(browser, address, name, **LAPTOP, reduced_motion="reduce") as page:
        for figure in ready_explorers(page):
            for field in figure.locator("input, select").all():
                page.evaluate("scrollTo({top: 0, behavior: 'instant'})")
                page.keyboard.press("Shift")  # so that the focus counts as the keyboard's
                field.focus()
                next_frame(page)
                assert figure.evaluate(HIDDEN) == [], figure.get_attribute("id")


def test_on_a_phone_a_jump_to_the_last_panel_finds_the_controls_pinned(browser, address, name):
    jump = "svg => svg.scrollIntoView({block: 'end', behavior: 'instant'})"
    with visit(browser, address, name, **PHONE) as page:
        for figure in page.locator("figure.explorer[data-shape=tall]:has(.explorer-control)").all():
            figure.locator("svg").last.evaluate(jump)
            expect(figure.get_by_role("status")).to_be_in_viewport(ratio=0.9)


def test_on_a_phone_the_controls_are_small_and_their_plot_is_in_view(browser, address, name):
    with visit(browser, address, name, **PHONE) as page:
        for figure in ready_explorers(page):
            which = figure.get_attribute("id")
            figure.locator("svg").first.scroll_into_view_if_needed()
            next_frame(page)
            assert figure.locator(".explorer-desk").bounding_box()["height"] <= 0.45 * 664, which
            assert not figure.evaluate(COVERED)[0], which
            for field in figure.locator("input, select").all():
                for start in (0, -1):
                    assert field.evaluate(SEEN_WHILE_MOVING, start) >= 0.75, (which, start)
