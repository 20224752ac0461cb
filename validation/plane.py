"""Loads a member slowly with the explicit solver in plane.c, which calls `umat_`."""

import ctypes
from dataclasses import dataclass
from functools import cache

import numpy as np

from toolkit.job import built
from toolkit.solution import COMPRESSIVE_LOSS, Array, cracks_in
from validation.cells import Cells, hooke
from validation.model import Member, X
from validation.product import AnalysisError, Material, library
from validation.specimen import STEEL_MODULUS, Cracks, Response

# Nodal masses over the stiffness of a cell, of its hoop and of a bar. They keep a step of 1 stable.
CELL_MASS, HOOP_MASS, BAR_MASS = 0.5625, 0.17, 0.7
# In a plane, the thickness strain's rate gains this share of the stress across it over E.
THICKNESS_GAIN = 0.12
# Rates per period of the lowest mode: see `Model` in plane.c.
DAMPING, MEMORY = 40, 3
# A dead load rises over the first of these shares of the nominal time, and has the second in all.
SETTLING = 0.2, 1 / 3


def structure(**members: object) -> np.dtype[np.void]:
    return np.dtype(list(members.items()), align=True)


POINT = structure(
    gradient="(4,8)f8",
    volume="f8",
    thickness_rate="f8",
    stress="6f8",
    strain="6f8",
    tangent="(6,6)f8",
    pending="6f8",
)
CELL = structure(dofs="8i4", elastic="i4", band="f8", points=(POINT, 4))
BAR = structure(dofs="4i4", weights="4f8", stiffness="f8", strength="f8", force="f8")
DOF = structure(unknown="i4", share="f8", dead_load="f8", velocity="f8", force="f8", impulse="f8")
UNKNOWN = structure(mass="f8", velocity="f8", drift="f8")
MODEL = structure(addresses=(np.uintp, 7), counts="6i4", rates="4f8")


@cache
def solver() -> ctypes.CDLL:
    file = "target/validation/libplane.so"
    return ctypes.CDLL(str(built("FRANCOIS_PLANE", file, f"make {file}")))


@dataclass(frozen=True)
class Pace:
    """A ram that goes `travel` in so many `periods`, and may go on at that speed."""

    travel: float
    # Roughly that of the lowest mode, in steps.
    period: float
    periods: float
    # Over the nominal travel. Each is a mean over its steps.
    readings: int = 200
    # The ram gathers speed over this share of the time.
    run_up: float = 0.1
    # A point follows its last tangent, without a call, until it has been strained by this much.
    lag: float = 0


class Analysis:
    def __init__(self, member: Member, material: Material, pace: Pace) -> None:
        self.member, self.material, self.pace = member, material, pace
        self.steps_per_reading = int(pace.period * pace.periods / pace.readings)
        steps = pace.readings * self.steps_per_reading
        self.run_up = pace.run_up * steps
        self.speed = pace.travel / (steps - self.run_up / 2)
        self.ram = 0.0
        self.travel, self.load = [0.0], [0.0]

        self.props, self.shapes = np.array(material.props), Cells.of(member)
        self.cells, self.bars = self._cells(), self._bars()
        self.statev = np.zeros((len(self.cells), 4, material.nstatv))
        self.dofs, self.unknowns = self._freedoms(self._masses())
        if member.dead_load:
            loaded = np.arange(int(SETTLING[1] * steps)) / (SETTLING[0] * steps)
            self.take(np.zeros_like(loaded), loaded.clip(max=1))

    @property
    def progress(self) -> float:
        """The time so far, over that of the nominal travel."""
        return (len(self.load) - 1) / self.pace.readings

    def next_speeds(self) -> Array:
        """The ram's, in each step up to the next reading."""
        count = self.steps_per_reading
        steps = (len(self.load) - 1) * count + np.arange(count)
        return self.speed * np.minimum(steps / self.run_up, 1)

    def advance(self) -> None:
        """Go on to the next reading."""
        count, speeds = self.steps_per_reading, self.next_speeds()
        impulse = self.take(speeds, np.ones(count))
        self.travel.append(self.ram + speeds.cumsum().mean())
        self.load.append(impulse / count)
        self.ram += speeds.sum()

    def response(self) -> Response:
        return Response(np.array(self.travel), np.array(self.load), cracks=self._cracks())

    def take(self, speeds: Array, loaded: Array) -> float:
        """Steps at these speeds and shares of the dead load. Returns the load's sum over them."""
        refused = solver().advance(self._model().ctypes, speeds.ctypes, loaded.ctypes, len(speeds))
        impulses = self.dofs["impulse"]
        if refused or not np.isfinite(impulses).all():
            cause = f"the UMAT refused cell {refused}" if refused else "the load is not finite"
            raise AnalysisError(f"{cause} at a travel of {self.ram:g} mm")
        return float(min(impulses[list(it)] @ list(it.values()) for it in self.member.gauges))

    def _cells(self) -> np.ndarray:
        nodes = self.member.cells
        cells = np.zeros(len(nodes), CELL)
        cells["dofs"] = (2 * nodes[..., None] + (0, 1)).reshape(-1, 8)
        centres = self.member.mesh.nodes[nodes].mean(axis=1)
        cells["elastic"] = [self.member.elastic(*centre) for centre in centres]
        cells["band"] = self.shapes.bands
        points = cells["points"]
        points["gradient"], points["volume"] = self.shapes.gradients, self.shapes.volumes
        points["tangent"] = hooke(self.material.young)
        return cells

    def _bars(self) -> np.ndarray:
        bars = np.zeros(len(self.member.bars), BAR)
        for own, bar in zip(bars, self.member.bars, strict=True):
            stretch = self.member.stretch(bar)
            own["dofs"][: len(stretch)] = list(stretch)
            own["weights"][: len(stretch)] = list(stretch.values())
            own["stiffness"] = STEEL_MODULUS * bar.area / bar.length
            own["strength"] = bar.area * bar.fy
        return bars

    def _masses(self) -> Array:
        shapes = self.shapes
        per_volume = CELL_MASS / shapes.widths**2
        if not self.member.thickness:
            per_volume += HOOP_MASS / shapes.places[..., X].mean(axis=1) ** 2
        of_cells = self.material.young * shapes.volumes.sum(axis=1) * per_volume
        masses = np.zeros(self.member.mesh.nodes.size)
        np.add.at(masses, self.cells["dofs"], of_cells[:, None])
        weights = abs(self.bars["weights"])
        of_bars = BAR_MASS * self.bars["stiffness"] * weights.sum(axis=1) / 2
        np.add.at(masses, self.bars["dofs"], of_bars[:, None] * weights)
        return masses

    def _freedoms(self, masses: Array) -> tuple[np.ndarray, np.ndarray]:
        moved, tied, dead_load = self.member.moved, self.member.tied, self.member.dead_load
        free = [dof for dof in range(len(masses)) if dof not in moved and dof not in tied]
        dofs, unknowns = np.zeros(len(masses), DOF), np.zeros(len(free), UNKNOWN)
        numbers = dofs["unknown"]
        numbers[:] = -1
        numbers[free] = range(len(free))
        numbers[list(tied)] = numbers[list(tied.values())]
        dofs["share"][list(moved)] = list(moved.values())
        dofs["dead_load"][list(dead_load)] = list(dead_load.values())
        np.add.at(unknowns["mass"], numbers[numbers >= 0], masses[numbers >= 0])
        return dofs, unknowns

    def _model(self) -> np.ndarray:
        lists = self.cells, self.bars, self.dofs, self.unknowns
        umat = ctypes.cast(library().umat_, ctypes.c_void_p).value
        addresses = [umat, *(array.ctypes.data for array in (self.props, self.statev, *lists))]
        counts = [len(self.props), self.material.nstatv, *map(len, lists)]
        across = THICKNESS_GAIN / self.material.young if self.member.thickness else 0
        rates = across, self.pace.lag, DAMPING / self.pace.period, MEMORY / self.pace.period
        return np.array([(addresses, counts, rates)], MODEL)

    def _cracks(self) -> Cracks:
        normals, openings = cracks_in(self.statev)
        each = openings.shape[-1]
        ends = [(bar.nodes[0], bar.nodes[-1]) for bar in self.member.bars]
        return Cracks(
            cells=self.shapes.corners,
            bars=self.member.mesh.nodes[np.array(ends, int).reshape(-1, 2)],
            places=self.shapes.places.reshape(-1, 2).repeat(each, axis=0),
            normals=normals[..., :2].reshape(-1, 2),
            openings=openings.ravel(),
            widths=self.shapes.widths.repeat(4 * each),
            crushed=self.statev[..., COMPRESSIVE_LOSS].mean(axis=1),
        )
