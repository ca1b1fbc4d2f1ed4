"""The look of every figure. It is applied to each axes, never to matplotlib's global settings."""

import io
import re
import threading
from collections.abc import Callable
from typing import Any

from structfrag.report.formats import printable

KPA, CM, KILO = 1e-3, 1e2, 1e-3
PRESSURE_LABEL = "Pressure [kPa]"
DISPLACEMENT_LABEL = "Displacement [cm]"
_PANEL_WIDTH, _HEIGHT = 6.4, 4.0
# Small, so that its lettering can still be read on a phone or two to a printed line.
_SIZE_IN_REPORT = 4.8, 3.3
# matplotlib's parser of tick labels is shared by all figures, and is not safe in threads.
_DRAWING = threading.Lock()


def new_axes(panels: int = 1) -> Any:
    """The axes of a new pyplot figure."""
    from matplotlib import pyplot

    return _panels(pyplot.figure, panels)[1]


def prepared(axes: Any, x_label: str, y_label: str) -> Any:
    """The given axes, or those of a new pyplot figure, with labels and a light grid."""
    axes = new_axes() if axes is None else axes
    if not axes.lines:
        axes.set_prop_cycle(color=colours())
    axes.set(xlabel=x_label, ylabel=y_label)
    axes.grid(visible=True, color="0.9")
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def colours() -> list[str]:
    """matplotlib's own sequence for colour-blind readers, without changing its style."""
    from matplotlib import style

    cycle = style.library["tableau-colorblind10"]["axes.prop_cycle"].by_key()["color"]
    return [cycle[index] for index in (0, 1, 3, 4, 5, 2, 7, 8, 6, 9)]


def readable_log_ticks(axis: Any) -> None:
    """Plain numbers at 1, 2 and 5 of each decade, or over a wide range at the decades alone."""
    from matplotlib import ticker

    low, high = axis.get_view_interval()
    axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if high < 200 * low else (1,)))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(ticker.NullFormatter())


def literal(text: str) -> str:
    """Users' text, safe from being read as a formula."""
    return printable(text).replace("$", r"\$")


def png(draw: Callable[[Any], object], panels: int = 1) -> bytes:
    """Draw on a figure that pyplot never sees."""
    from matplotlib.figure import Figure

    with _DRAWING:
        figure, axes = _panels(Figure, panels)
        draw(axes)
        return _saved(figure, format="png", dpi=130)


def svgs(draw: Callable[[Any], object], panels: int) -> list[bytes | None]:
    """Each panel as a figure of its own, or None for one that is left out."""
    from matplotlib.figure import Figure

    with _DRAWING:
        axes = [Figure(_SIZE_IN_REPORT, layout="constrained").subplots() for _ in range(panels)]
        draw(axes if panels > 1 else axes[0])
        return [_svg(each.figure) if each.get_visible() else None for each in axes]


def _svg(figure: Any) -> bytes:
    image = _saved(
        figure, format="svg", metadata=dict.fromkeys(["Creator", "Date", "Format", "Type"])
    )
    # matplotlib salts its ids at random, and only a global setting would stop it.
    ids: dict[bytes, bytes] = {}
    return re.sub(
        rb'(?<=[#"])[hmp][0-9a-f]{10}\b', lambda m: ids.setdefault(m[0], b"i%d" % len(ids)), image
    )


def _saved(figure: Any, **options: Any) -> bytes:
    image = io.BytesIO()
    figure.savefig(image, **options)
    return image.getvalue()


def _panels(make_figure: Callable[..., Any], panels: int) -> tuple[Any, Any]:
    figure = make_figure(figsize=(panels * _PANEL_WIDTH, _HEIGHT), layout="constrained")
    return figure, figure.subplots(1, panels)
