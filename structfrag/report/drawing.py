"""Draws figures with matplotlib. The style goes on each axes, never into its global settings."""

import io
import math
import re
import threading
from collections.abc import Sequence
from typing import Any

import numpy as np

from structfrag.core import hooks
from structfrag.core.errors import InputError, UnsupportedError
from structfrag.core.views import Area, Arrow, Axis, Figure, Line, Map, customary, printable

_PANEL_WIDTH, _HEIGHT, _PANELS_IN_A_ROW = 6.4, 4.0, 4
# Small, so that its lettering can still be read on a phone or two to a printed line.
_SIZE_IN_REPORT, _LARGE = (4.8, 3.3), (8.0, 6.0)
_BEHIND_A_LABEL = {"facecolor": "1", "alpha": 0.7, "linewidth": 0, "pad": 0.5}
_MOST_LINES, _MOST_FULL_MARKS = 1000, 200
# matplotlib's parser of tick labels is shared by all figures, and is not safe in threads.
_DRAWING = threading.Lock()


@hooks.draw_figures.provide
def plot(figures: Sequence[Figure], axes: Any = None) -> Any:
    """Draw on one axes, or on one for each figure; by default on a new pyplot figure."""
    if not figures:
        raise UnsupportedError("this result has no figure. Use to_table().")
    if axes is None:
        from matplotlib import pyplot

        axes = _panels(pyplot.figure, len(figures))
    panels = tuple(np.ravel(axes))
    for figure, panel in zip(figures, panels, strict=False):
        _draw(figure, panel)
    return panels if len(panels) > 1 else panels[0]


def png(figures: Sequence[Figure]) -> bytes:
    """A PNG image of the figures side by side, drawn without pyplot."""
    from matplotlib.figure import Figure as Canvas

    with _DRAWING:
        plot(figures, axes := _panels(Canvas, len(figures)))
        return _saved(axes[0], format="png", dpi=130)


def svg(figure: Figure) -> bytes:
    """An SVG image of the figure. The same figure always gives the same bytes."""
    from matplotlib.figure import Figure as Canvas

    size = _LARGE if figure.large else _SIZE_IN_REPORT
    with _DRAWING:
        _draw(figure, axes := Canvas(size, layout="constrained").subplots())
        no_metadata = dict.fromkeys(["Creator", "Date", "Format", "Type"])
        image = _saved(axes, format="svg", metadata=no_metadata)
    # matplotlib salts its ids at random, and only a global setting would stop it.
    ids: dict[bytes, bytes] = {}
    salted = rb'(?<=[#"])(?:[hmp]|image)[0-9a-f]{10}\b'
    return re.sub(salted, lambda found: ids.setdefault(found[0], b"i%d" % len(ids)), image)


def _draw(figure: Figure, axes: Any) -> None:
    axes.set_visible(bool(figure.marks))
    if not axes.lines:
        axes.set_prop_cycle(color=_palette())
    reach = [max((_greatest(getattr(m, name)) for m in figure.marks), default=1) for name in "xy"]
    reach = [max(reach)] * 2 if figure.to_scale else reach
    x_unit, x_size = _unit_on(axes.get_xlabel(), figure.x, reach[0])
    y_unit, y_size = _unit_on(axes.get_ylabel(), figure.y, reach[1])
    for mark in figure.marks:
        x, y = np.divide(mark.x, x_size), np.divide(mark.y, y_size)
        if isinstance(mark, Map):
            _map(mark, x, y, axes)
        elif (artist := _PAINTERS[type(mark)](mark, x, y, axes)) and mark.label:
            artist.set_label(_literal(mark.label))
    _axis(figure.x, x_unit, x_size, axes, "x")
    _axis(figure.y, y_unit, y_size, axes, "y")
    is_drawing = figure.to_scale or any(isinstance(mark, Arrow | Map) for mark in figure.marks)
    axes.grid(visible=False) if is_drawing else axes.grid(visible=True, color="0.9")
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    if figure.to_scale:
        axes.set_aspect("equal")
        if reach[0] > 1e4:
            # Map coordinates are read in full.
            axes.ticklabel_format(style="plain", useOffset=False)
            axes.locator_params(nbins=4)
    _legend(figure, axes)


def _unit_on(label: str, axis: Axis, reach: float) -> tuple[str, float]:
    """Axes that already show this quantity keep their unit, whatever the size of the new values."""
    units = [customary(axis.unit, magnitude) for magnitude in (reach, 0.5, 1.0, math.inf)]
    return next((unit for unit in units if _titled(axis.label, unit[0]) == label), units[0])


def _line(line: Line, x: Any, y: Any, axes: Any) -> Any:
    x, y = (np.atleast_2d(each) for each in (x, y))
    x, y = (each.reshape(math.prod(each.shape[:-1]), each.shape[-1]).T for each in (x, y))
    if y.shape[1] > _MOST_LINES:
        raise InputError(f"a figure shows at most {_MOST_LINES:,} walls. Plot a smaller batch.")
    style: dict[str, Any] = {} if line.colour is None else {"color": _colour(line.colour)}
    # A village can have a hundred thousand marks, which would make a drawing of many megabytes.
    if line.style.isalpha() and y.size > _MOST_FULL_MARKS:
        style |= {"markersize": 2.5 if y.size < 10 * _MOST_FULL_MARKS else 1, "rasterized": True}
    return axes.plot(x, y, line.style, linewidth=line.width, **style)[0]


def _area(area: Area, x: Any, y: Any, axes: Any) -> Any:
    before = axes.lines[-1].get_color() if axes.lines else _colour(0)
    colour = before if area.colour is None else _colour(area.colour)
    outline = {"edgecolor": "0.15"} if area.solid else {"linewidth": 0}
    return axes.fill(x, y, facecolor=colour, alpha=0.25 if area.colour is None else 1, **outline)[0]


def _arrow(arrow: Arrow, x: Any, y: Any, axes: Any) -> None:
    style = {"arrowstyle": "-|>", "shrinkA": 0, "shrinkB": 0, "color": _colour(arrow.colour)}
    if (x[0], y[0]) != (x[1], y[1]):
        axes.annotate("", (x[1], y[1]), (x[0], y[0]), arrowprops=style)
    if arrow.label:
        place: dict[str, Any] = {"xytext": (-4, 2), "textcoords": "offset points", "ha": "right"}
        place |= {"bbox": _BEHIND_A_LABEL} if axes.collections else {}
        axes.annotate(_literal(arrow.label), (x.mean(), y.mean()), **place)


def _map(field: Map, x: Any, y: Any, axes: Any) -> None:
    unit, size = customary(field.unit, _greatest(field.values))
    values = np.divide(field.values, size)
    reach, style = _greatest(values), dict[str, Any](cmap="Blues")
    if _greatest(np.minimum(values, 0)) > 0.05 * reach:
        style = {"cmap": "RdBu", "vmin": -reach, "vmax": reach}
    # What has no value, such as an opening, shows this colour.
    axes.set_facecolor("0.7")
    mesh = axes.pcolormesh(x, y, values, rasterized=True, **style)
    axes.margins(0)
    if field.label:
        axes.figure.colorbar(mesh, ax=axes, label=_titled(field.label, unit), shrink=0.8)
    else:
        mesh.set_clim(0, 1)


_PAINTERS: dict[type, Any] = {Line: _line, Area: _area, Arrow: _arrow}


def _axis(axis: Axis, unit: str, size: float, axes: Any, name: str) -> None:
    from matplotlib import ticker

    own = getattr(axes, f"{name}axis")
    own.set_label_text(_titled(axis.label, unit))
    if axis.log:
        axes.set(**{f"{name}scale": "log"})
    if axis.limits != (None, None):
        axes.set(**{f"{name}lim": [None if end is None else end / size for end in axis.limits]})
    if axis.names:
        own.set_ticks(range(len(axis.names)), list(map(_literal, axis.names)))
    elif axis.log:
        # Plain numbers at 1, 2 and 5 of each decade, or over a wide range at the decades alone.
        low, high = own.get_view_interval()
        own.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if high < 200 * low else (1,)))
        own.set_major_formatter("{x:g}")
        own.set_minor_formatter(ticker.NullFormatter())


def _legend(figure: Figure, axes: Any) -> None:
    """Each label once, also where several results share the axes."""
    labelled = {each.get_label(): each for each in (*axes.lines, *axes.patches)}
    keys = {text: each for text, each in labelled.items() if text and not text.startswith("_child")}
    if keys and figure.legend == "below":
        place = {"loc": "outside lower center", "ncols": 2, "frameon": False}
        if axes.figure.get_constrained_layout():
            axes.figure.legend(keys.values(), keys, fontsize="small", **place)
    elif keys:
        axes.legend(keys.values(), keys, loc=figure.legend, fontsize="small")


def _titled(label: str, unit: str) -> str:
    return _literal(f"{label} [{unit or '-'}]") if label else ""


def _literal(text: str) -> str:
    """Users' text, safe from being read as a formula."""
    return printable(text).replace("$", r"\$")


def _greatest(values: Any) -> float:
    return float(np.abs(np.nan_to_num(values, posinf=0, neginf=0)).max(initial=0))


def _colour(colour: int | str) -> str:
    return colour if isinstance(colour, str) else _palette()[colour % 10]


def _palette() -> list[str]:
    """matplotlib's own sequence for colour-blind readers, without changing its style."""
    from matplotlib import style

    cycle = style.library["tableau-colorblind10"]["axes.prop_cycle"].by_key()["color"]
    return [cycle[index] for index in (0, 1, 3, 4, 5, 2, 7, 8, 6, 9)]


def _saved(axes: Any, **options: Any) -> bytes:
    axes.figure.savefig(image := io.BytesIO(), **options)
    return image.getvalue()


def _panels(make_figure: Any, panels: int) -> Any:
    rows = -(-panels // _PANELS_IN_A_ROW)
    columns = -(-panels // rows)
    figure = make_figure(figsize=(columns * _PANEL_WIDTH, rows * _HEIGHT), layout="constrained")
    return [figure.add_subplot(rows, columns, place + 1) for place in range(panels)]
