"""The form's controls for one file: its upload, and the lists that correct how it was read."""

import ast
import io
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from salmolib_field.tables import Account
from salmolib_field.tables import units as known_units

_AS_FOUND, _UNREAD = "automatic", "do not read"
_DATE_ORDERS = {
    "day first": {"day_first": True},
    "month first": {"day_first": False},
    "year first": {"year_first": True},
}
_DECIMALS = {"point": {"decimal": "."}, "comma": {"decimal": ","}}
_WRAPS = {"flex_flow": "row wrap"}

_Options = dict[str, Any]


def _merged(*many: _Options) -> _Options:
    """Later options win, but two lots of ``columns`` or ``units`` are joined."""
    merged: _Options = {}
    for name, value in (pair for options in many for pair in options.items()):
        both = isinstance(value, dict) and isinstance(merged.get(name), dict)
        merged[name] = merged[name] | value if both else value
    return merged


def _keywords(text: str) -> _Options:
    """Options as a message words them. They are parsed as plain values, and never run."""
    try:
        call = ast.parse(f"options({text})", mode="eval").body
        if isinstance(call, ast.Call) and not call.args:
            return _merged(*({str(k.arg): ast.literal_eval(k.value)} for k in call.keywords))
    except (SyntaxError, ValueError, TypeError):
        pass
    raise ValueError(f"Write options like day_first=True, sheet='October', not {text!r}.")


class FileInput:
    """``changed`` is called whenever the reader changes the file or how it is to be read.

    ``settings`` describe this file alone, and are emptied with its options when it is replaced.
    """

    def __init__(self, role: str, changed: Callable[[], None], settings: list[Any]) -> None:
        self.role, self._changed, self._own_settings = role, changed, settings
        self.upload = widgets.FileUpload(description=f"Upload {role}", layout={"width": "19em"})
        self.typed = widgets.Text(
            description="Options", placeholder="only if a message asks", layout={"width": "32em"}
        )
        # Each list, and the options that each of its entries stands for.
        self.lists: dict[str, widgets.Dropdown] = {}
        self._meanings: dict[str, dict[str, _Options]] = {}
        self._rows, self._species = widgets.VBox(), widgets.VBox()
        self.fold = widgets.Accordion([self._rows], titles=[f"Correct how the {role} file is read"])
        self.box = widgets.VBox(
            [widgets.HBox([self.upload, self.typed], layout=_WRAPS), self._species, self.fold]
        )
        self._clear()
        self.typed.observe(lambda _: changed(), "value")
        self.upload.observe(self._on_upload, "value")

    def file(self) -> io.BytesIO:
        if not self.upload.value:
            raise ValueError(f"Upload the {self.role} file first.")
        file = io.BytesIO(self.upload.value[0]["content"])
        file.name = self.upload.value[0]["name"]
        return file

    def options(self) -> _Options:
        chosen = (self._meanings[name].get(menu.value, {}) for name, menu in self.lists.items())
        options = _merged(_keywords(self.typed.value), *chosen)
        if second := options.pop("second_site", None):
            first = options.get("columns", {}).get("site") or self._found_site
            first = [first] if isinstance(first, str) else first
            options = _merged(options, {"columns": {"site": [*dict.fromkeys([*first, second])]}})
        return options

    def offer(self, account: Account, refused: bool) -> None:
        """Fill the lists from what was found in the file, keeping the reader's choices."""
        before, self.lists = self.lists, {}

        def menu(name: str, meanings: dict[str, _Options], found: str = "", label: str = "") -> Any:
            kept = before[name].value if name in before else ""
            # A choice stays in view, even if the file was then refused before it came to that.
            if kept and kept not in meanings:
                meanings = meanings | {kept: self._meanings[name][kept]}
            opening = f"{_AS_FOUND}: {found}" if found and not kept else _AS_FOUND
            self._meanings[name] = meanings
            self.lists[name] = widgets.Dropdown(
                options=[(opening, ""), *zip(meanings, meanings, strict=True)],
                value=kept,
                description=label or name,
                style={"description_width": "5em" if label else "12em"},
                layout={"width": "16em" if label else "30em", "max_width": "95%"},
            )
            self.lists[name].observe(lambda _: self._changed(), "value")
            return self.lists[name]

        rows = []
        if len(account.sheets) > 1:
            rows.append([menu("Sheet", {s: {"sheet": s} for s in account.sheets}, account.sheet)])
        headers = [header for header in account.header if header]
        self._found_site = account.used.get("site", [])[:1]
        for column in account.wanted if headers else ():
            name = column.name
            meanings: dict[str, _Options] = {
                header: {"columns": {name: header}} for header in headers
            }
            if not column.required:
                meanings[_UNREAD] = {"columns": {name: None}}
            row = [menu(name, meanings, ", ".join(account.used.get(name, ["none"])))]
            if column.unit:
                units = {
                    str(u): {"units": {name: str(u)}} for u in known_units.kindred(column.unit)
                }
                row.append(menu(f"{name} unit", units, account.units.get(name, [""])[0], "in"))
            elif column.kind == "date":
                row.append(menu("date order", _DATE_ORDERS, label="written"))
            elif name == "site":
                others = {header: {"second_site": header} for header in headers}
                row.append(menu("second site", others, label="and"))
            rows.append(row)
        rows += [[menu("Decimal mark", _DECIMALS)]] if headers else []
        self._rows.children = [widgets.HBox(row, layout=_WRAPS) for row in rows]
        self.fold.layout.display = "block" if rows else "none"
        if refused:
            self.fold.selected_index = 0
        species = {name: {"species": name} for name in account.species}
        is_a_choice = len(species) > 1 or "Species" in before
        self._species.children = [menu("Species", species, "all together")] if is_a_choice else []

    def _on_upload(self, change: Any) -> None:
        self._clear()  # another file may have other headers and units
        if change["old"]:
            for box in (self.typed, *self._own_settings):
                box.value = ""
        self._changed()

    def _clear(self) -> None:
        self.lists, self._found_site = {}, []
        self._species.children, self.fold.layout.display = [], "none"
