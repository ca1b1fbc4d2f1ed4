"""Reads the pressure of each site from grids, and says what is doubtful about those grids."""

import hashlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from structfrag.core import hooks
from structfrag.core.arrays import BoolArray, FloatArray
from structfrag.core.cautions import Caution
from structfrag.core.errors import InputError
from structfrag.core.views import Map, Value
from structfrag.hazards.base import in_years
from structfrag.hazards.buildings import Surroundings, position_name

# Grids whose numbers all stay below this are in kPa.
_LEAST_IN_PASCALS = 2000.0
# Grids with fewer different values may show classes of pressure, and be equal for that reason.
_FEWEST_VALUES_OF_A_SIMULATION = 5
# No avalanche of a path has this many times the peak pressure of another.
_MOST_RATIO_OF_PEAKS = 200.0
# In m.
_HALF_A_BUILDING = 10.0
# In Pa.
_NOTABLE_PRESSURE = 2000.0


@attrs.frozen(kw_only=True, eq=False)
class SitePressures:
    """`pressures` has a row for each site, which never falls from one grid to the next."""

    pressures: FloatArray
    surroundings: Surroundings
    warnings: tuple[str, ...]


def read_site_pressures(
    grids: Sequence[str],
    *,
    return_periods: FloatArray,
    x: FloatArray,
    y: FloatArray,
    names: Sequence[str] | None,
    drag: float,
    unit: str | None,
    no_data_is_zero: bool,
    crs: str | None,
) -> SitePressures:
    """The arguments are the keys of the hazard `rasters`."""
    in_cells = []
    on_buildings = []
    guessed = []
    contents: dict[bytes, Path] = {}
    greatest = 0.0
    faint = {}
    nearby = []
    for path in map(Path, grids):
        try:
            grid = hooks.read_pressure_grid(path, unit, crs)
            in_cells.append(grid.at(x, y, no_data_is_zero=no_data_is_zero, names=names))
            on_buildings.append(grid.on_buildings(x, y))
            nearby.append(grid.near(x, y, _HALF_A_BUILDING))
            _refuse_repeat(path, grid.values, contents)
        except InputError as error:
            raise error.in_file(path) from None
        except MemoryError:
            problem = "does not fit into the memory. Cut the grid to the area around the sites."
            raise InputError(problem, file=str(path)) from None
        guessed += [] if grid.unit else [path.name]
        crs = crs or grid.crs
        peak = np.fmax.reduce(grid.values, axis=None, initial=0.0)
        greatest = max(greatest, peak)
        if peak < _LEAST_IN_PASCALS and _is_simulated(grid.values[grid.values > 0]):
            faint[path] = peak
    _refuse_mixed_units(faint, greatest)
    if unit == "Pa" and not grid.states_its_unit and 0 < greatest < _LEAST_IN_PASCALS:
        raise InputError(
            f"The greatest number in the grids is {greatest:.4g}, which is too little for an "
            'avalanche in Pa. Write unit = "kPa". If the grids are in Pa, give a part of them that '
            "includes the avalanche's track.",
            field="hazard.unit",
            value=unit,
        )
    eastings, northings, values = grid.around(x, y)
    label = f"Pressure at {in_years(return_periods[-1])}"
    backdrop = Map(eastings, northings, drag / 2 * values, label, "Pa")
    pressures = np.maximum.accumulate(drag / 2 * np.array(on_buildings)).T.copy()
    pressures.flags.writeable = False
    is_in_hole = np.asarray(np.greater(on_buildings, in_cells).any(axis=0))
    sites = partial(_first_of, x=x, y=y, names=names)
    return SitePressures(
        pressures=pressures,
        surroundings=Surroundings(backdrop=backdrop, crs=crs or ""),
        warnings=(
            *_doubts(np.array(in_cells), guessed),
            *_beside_the_flow(np.array(on_buildings), np.array(nearby), sites),
            *_holes(is_in_hole, sites),
        ),
    )


def _refuse_repeat(path: Path, values: FloatArray, earlier: dict[bytes, Path]) -> None:
    """Refuse a grid whose flow is that of an `earlier` one, and else add it to those."""
    reached = values > 0
    if not reached.any():
        return
    # A copy may be stored in single precision.
    flow = values[reached].astype(np.float32)
    digest = hashlib.sha256(np.packbits(reached).tobytes() + flow.tobytes()).digest()
    twin = earlier.get(digest)
    if twin and (twin.samefile(path) or _is_simulated(flow)):
        fault = "is listed twice" if twin == path else f"has the same pressures as {twin.name}"
        raise InputError(
            f"{fault}. Each return period needs the grid of its own avalanche. If you have only "
            "this grid, list it once, with its return period."
        )
    earlier[digest] = path


def _is_simulated(flow: NDArray[Any]) -> bool:
    return len(np.unique(flow)) >= _FEWEST_VALUES_OF_A_SIMULATION


def _refuse_mixed_units(faint: Mapping[Path, float], greatest: float) -> None:
    """`faint` has the peak of each grid that is very low for an avalanche."""
    for path, peak in faint.items():
        if greatest > _MOST_RATIO_OF_PEAKS * peak:
            raise InputError(
                f"has a greatest pressure of {Value(peak, 'Pa')}, but another grid has "
                f"{Value(greatest, 'Pa')}. Give all grids in one unit. If they are, give a part of "
                "them that includes the avalanche's track.",
                file=str(path),
            )


def _first_of(marked: BoolArray, x: FloatArray, y: FloatArray, names: Sequence[str] | None) -> str:
    first = int(marked.argmax())
    name = (names[first] if names else "") or position_name(x[first], y[first])
    others = np.count_nonzero(marked) - 1
    return f"the site ({name})" + (f" and {others:,} more" if others else "")


def _beside_the_flow(
    own: FloatArray, nearby: FloatArray, sites: Callable[[BoolArray], str]
) -> Iterator[str]:
    is_beside = np.asarray((nearby > 3 * own + _NOTABLE_PRESSURE).any(axis=0))
    if is_beside.any():
        yield Caution(
            "beside_the_flow",
            "At {sites}, a grid has over three times the site's own pressure within "
            f"{_HALF_A_BUILDING:g} m, and up to {{pressure}}. A building is wider than its site. "
            "Put the site on the cell in front of the wall that the flow hits.",
            sites=sites(is_beside),
            pressure=Value(nearby[:, is_beside].max(), "Pa"),
        )


def _holes(is_in_hole: BoolArray, sites: Callable[[BoolArray], str]) -> Iterator[str]:
    if is_in_hole.any():
        yield Caution.remark(
            "hole_in_the_flow",
            "At {sites}, a grid has far less pressure than in the flow around the site. The "
            "building may be an obstacle in the flow model, so the pressure is taken from that "
            "flow.",
            sites=sites(is_in_hole),
        )


def _doubts(pressures: FloatArray, guessed: Sequence[str]) -> Iterator[str]:
    if guessed:
        yield Caution.unsafe(
            "grid_unit_assumed",
            "The unit of {grids} is not stated, so a pressure in kPa is assumed. If that is right, "
            'add unit = "kPa" to the hazard.',
            grids=", ".join(guessed),
        )
    if falling := np.count_nonzero((np.diff(pressures, axis=0) < 0).any(axis=0)):
        yield Caution(
            "grid_pressures_fall",
            "At {falling:,} of {sites:,} sites, a grid with a longer return period has a lower "
            "pressure. The higher pressure is used for both return periods. Check the order of "
            "the grids.",
            falling=falling,
            sites=pressures.shape[1],
        )
