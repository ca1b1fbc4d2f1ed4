"""Seeded walls with windows, doors, narrow piers, low sills and lintels, on a grid of 5 cm."""

import attrs
import numpy as np

import structfrag as sf
from structfrag.mechanics.elastic.forces import Actions
from tests.checked_walls import bars
from tests.mindlin_plate import MindlinPlate

CELL = 0.05
EDGES = "bottom", "top", "left", "right"


@attrs.frozen(kw_only=True)
class StruckWall:
    """An opening is (left, bottom, width, height), and `depths` are of snow, flow and run-up."""

    breadth: float
    height: float
    thickness: float
    edges: tuple
    openings: tuple
    depths: tuple
    pressure: float
    shuttered: bool = True
    force: float = 0.0
    size: float = 0.0

    @property
    def depth(self):
        return self.thickness - 0.041

    def plate(self):
        load = "edges" if self.shuttered else "lost"
        return sf.Plate(
            section=bars(thickness=self.thickness),
            length=self.height,
            breadth=self.breadth,
            openings=[
                sf.Opening(left=x, bottom=y, width=width, height=height, load=load)
                for x, y, width, height in self.openings
            ],
            **dict(zip(EDGES, self.edges, strict=True)),
        )

    def forces(self):
        snow, flow, run_up = self.depths
        held = [edge for edge, own in zip(EDGES, self.edges, strict=True) if own != "free"]
        actions = Actions(
            distribution=sf.AvalanchePressure(snow_depth=snow, flow_depth=flow, run_up=run_up),
            pressure=self.pressure,
            control=dict.fromkeys(held, self.depth),
            force=self.force,
            size=self.size,
        )
        return self.plate().elastic_forces(actions)

    def ours(self):
        """The greatest of each of FORCES."""
        found, greatest = self.forces(), []
        for way in ("vertical", "horizontal"):
            greatest += [*found.moments[way].greatest.max(axis=(1, 2))]
            greatest.append(found.shears[way].force.max())
        return np.array(greatest)

    def peers(self, **keys):
        plate = MindlinPlate(self.breadth, self.height, self.edges, self.openings, **keys)
        snow, top, end = np.cumsum(self.depths)

        def pressure(y):
            return self.pressure * (y > snow) * np.interp(y, [top, end + 1e-9], [1, 0])

        alone = plate.under_pressure(pressure, shuttered=self.shuttered)
        greatest = plate.judge(self.thickness, self.depth)
        return plate.envelope(alone, greatest, self.force, self.size, (snow, top))

    def over_the_peer(self):
        """Our forces over the peer's. A narrow pier has few of its cells, so a force that seems too
        low is compared again with cells of half the size."""
        ours = self.ours()
        first = ours / self.peers()
        if first.min() > 0.95:
            return first, first
        return first, np.where(first > 0.95, first, ours / self.peers(cell=CELL / 2))


def struck_wall(seed):
    random = np.random.default_rng([seed, 23])

    def cells(low, high):
        return int(random.integers(round(low / CELL), round(max(high, low) / CELL) + 1))

    def gap():
        """As often narrow as wide."""
        return cells(0.1, 0.4) if random.random() < 0.5 else cells(0.4, 1.2)

    breadth, height = cells(3, 5.5), cells(2.4, 3.2)
    edges = ("free",) * 4
    while edges.count("free") > 2:
        edges = (
            str(random.choice(["simple", "fixed"])),
            *map(str, random.choice(["free", "simple", "fixed"], 3, p=[0.2, 0.4, 0.4])),
        )
    openings, left = [], gap()
    while len(openings) < 3 and (width := cells(0.4, 1.8)) + left <= breadth - 2:
        bottom = 0 if random.random() < 0.25 else gap()
        high = max(height - gap() - bottom, 8)
        if bottom + high > height - 2:
            bottom = height - high - 2
        openings.append(tuple(round(CELL * each, 2) for each in (left, bottom, width, high)))
        left += width + gap()
    is_struck = seed % 4 > 0
    return StruckWall(
        breadth=round(CELL * breadth, 2),
        height=round(CELL * height, 2),
        thickness=float(random.choice([0.2, 0.25, 0.3])),
        edges=edges,
        openings=tuple(openings),
        depths=tuple(round(CELL * cells(*each), 2) for each in ((0, 0.8), (0.8, 2.8), (0, 1.5))),
        pressure=random.uniform(5e3, 50e3),
        shuttered=random.random() < 0.7,
        force=random.uniform(40e3, 200e3) * is_struck,
        size=round(CELL * cells(0.1, 0.5), 2) * is_struck,
    )
