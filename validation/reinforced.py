"""One way to model each kind of tested member. Steel is bonded perfectly, and does not harden.

The fields are the columns of the tables in tested/. The measured `load` sets the ram's speed, and
nothing else. N, mm and MPa.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from math import hypot, pi

import numpy as np

from toolkit.mesh import Mesh, divide, shares
from toolkit.solution import Array
from validation.model import Member, X, Y
from validation.plane import Analysis, Pace
from validation.product import Concrete, Material
from validation.specimen import STEEL_MODULUS, Response

# A member has collapsed once its load is this share of the greatest so far.
COLLAPSED = 0.7
# One that has not is given up at this multiple of its nominal travel.
PATIENCE = 2.6
# Plates and beams that stay elastic are this many times as thick as the concrete.
STIFF = 6


def lines(stops: list[float], size: float) -> Array:
    """Grid lines through the stops, less any that would leave a sliver behind it."""
    kept = [min(stops)]
    for stop in sorted(stops):
        if stop - kept[-1] > 0.3 * size:
            kept.append(stop)
    return divide(kept, size)


def pace(travel: float, period: float) -> Pace:
    return Pace(0.87 * travel, max(period, 1000), periods=8, readings=60, run_up=0.27, lag=8e-6)


def goes_on(analysis: Analysis) -> bool:
    """Whether the member has neither collapsed nor been pushed too far."""
    carries = analysis.progress <= 0.5 or analysis.load[-1] > COLLAPSED * max(analysis.load)
    return analysis.progress < PATIENCE and carries


@dataclass(frozen=True, kw_only=True)
class Tested(ABC):
    fc: float
    load: float
    aggregate: float = 16
    # The cells over the effective depth, and the angle by which their lines lean.
    rows: int = 8
    degrees: float = 0

    @property
    def concrete(self) -> Concrete:
        return Concrete.estimated(self.fc, self.aggregate)

    @abstractmethod
    def model(self) -> tuple[Member, Pace]: ...

    def run(self, material: Material, steel: float = 1) -> Response:
        """Every bar yields at `steel` times its own stress."""
        member, own_pace = self.model()
        member.bars = [replace(bar, fy=steel * bar.fy) for bar in member.bars]
        analysis = Analysis(member, material, own_pace)
        while goes_on(analysis):
            analysis.advance()
        return analysis.response()


def gauges(member: Member, axis: int) -> list[dict[int, float]]:
    """The force of a ram that moves along an axis, and that of the supports."""
    ram = {dof: share for dof, share in member.moved.items() if share}
    against = -float(np.sign(sum(ram.values())))
    return [ram, {dof: against for dof in member.moved if dof % 2 == axis and dof not in ram}]


@dataclass(frozen=True, kw_only=True)
class Beam(Tested):
    """Half of a beam, from midspan, with its bars anchored in an elastic overhang.

    Its load is the shear force. `a` is the shear span, and `rho_v` and `rho_h` are the web's steel.
    """

    b: float
    d: float
    a: float
    rho: float
    h: float = 0
    fy: float = 600
    rho_v: float = 0
    fy_v: float = 0
    rho_h: float = 0
    fy_h: float = 0
    load_plate: float = 0
    support_plate: float = 0

    def model(self) -> tuple[Member, Pace]:
        b, d, a, size = self.b, self.d, self.a, self.d / self.rows
        h = max(self.h or d + max(30, 0.12 * d), d + size / 2)
        ram_reach, reach = (
            max(plate or d / 3, 2 * size) / 2 for plate in (self.load_plate, self.support_plate)
        )
        ram, level = ram_reach + size, h - d
        support = ram + a
        end = support + reach + 2 * size
        xs = np.r_[
            lines([0, size, ram], size)[:-1],
            lines([ram, ram + ram_reach, support - reach, support], size)[:-1],
            lines([support, support + reach, end], size),
        ]
        ys = np.r_[-size, lines([0, level, h], size), h + size]

        def beside_a_plate(centre: Array) -> bool:
            x, y = map(float, centre)
            return abs(x - support) > reach if y < 0 else y > h and abs(x - ram) > ram_reach

        member = Member(
            Mesh(xs, ys, void=beside_a_plate), lambda x, y: b if 0 < y < h else STIFF * b
        )
        member.elastic = lambda x, y: not 0 < y < h or x > support + reach
        member.reinforce((0, level), (end, level), self.rho * b * d, self.fy)
        if self.rho_v:
            member.reinforce((0, h - size), (end, h - size), 0.002 * b * d, 500)
            for x, spacing in zip(xs[1:-1], shares(xs)[1:-1], strict=True):
                member.reinforce((x, level), (x, h - size), self.rho_v * b * spacing, self.fy_v)
        for y, spacing in zip(ys, shares(ys), strict=True):
            if self.rho_h and level + 1 < y < h - 1:
                member.reinforce((0, y), (end, y), self.rho_h * b * spacing, self.fy_h)
        member.moved = dict.fromkeys(member.dofs(X, x=0), 0)
        member.moved |= {member.dof((support, -size), Y): 0, member.dof((ram, h + size), Y): -1}
        member.gauges = gauges(member, Y)
        member.skew(self.degrees, (0, h), [0, support + reach, end])

        cracked_stiffness = 0.62 * STEEL_MODULUS * self.rho * b * d**3
        bending = self.load * a**2 * (a / 3 + ram / 2) / cracked_stiffness
        shearing = hypot(a, d) * (0.005 if self.rho_v or a < 2.4 * d else 0.002)
        span = 2 * support
        return member, pace(1.2 * bending + shearing, span / size * (3 * span / h + 5))


@dataclass(frozen=True, kw_only=True)
class Slab(Tested):
    """A slab that a column punches, as a body of revolution. It lies with the column on top."""

    h: float
    d: float
    column_radius: float
    support_radius: float
    rho: float
    fy: float

    def model(self) -> tuple[Member, Pace]:
        d, column, size = self.d, self.column_radius, self.d / self.rows
        h, near = max(self.h, d + size / 2), min(column + 2.5 * d, self.support_radius)
        xs = np.r_[
            lines([0, column], size)[:-1],
            lines([column, near], size)[:-1],
            lines([near, self.support_radius], 1.8 * size),
        ]
        support, level = xs[-1], h - d
        xs = np.r_[xs, support + size, support + 2 * size]
        ys = np.r_[lines([0, level, h], size), h + size, h + 2 * size]

        member = Member(Mesh(xs, ys, void=lambda at: bool(at[Y] > h and at[X] > column)), None)
        member.elastic = lambda x, y: y > h or (x > support - 1.9 * size and y < level)
        member.reinforce((0, level), (xs[-1], level), self.rho * d, self.fy)
        for x, spacing in zip(xs[1:], shares(xs)[1:], strict=True):
            member.ring((x, level), self.rho * d * spacing, self.fy)
        member.moved = dict.fromkeys([*member.dofs(X, x=0), member.dof((support, 0), Y)], 0)
        member.moved |= dict.fromkeys(member.dofs(Y, y=ys[-1]), -1)
        member.gauges = gauges(member, Y)
        member.skew(self.degrees, (0, h), [0, support, xs[-1]])

        # The rotation is that of the fib Model Code 2010.
        moment = self.load * (support - column) / (2 * pi * support)
        yielded = min(moment / (0.9 * self.rho * self.fy * d**2), 1.2)
        rotation = 1.5 * support / d * self.fy / STEEL_MODULUS * yielded**1.5
        travel = rotation * (support - column) + 0.005 * d
        return member, pace(travel, 2 * support / size * (4 * support / h + 5))


@dataclass(frozen=True, kw_only=True)
class Wall(Tested):
    """A squat wall on a rigid base, pushed one way through a stiff beam on its top.

    `rho` is the steel of its end columns, and `rho_v` and `rho_h` that of its web.
    """

    b: float
    length: float
    height: float
    edge_length: float
    edge_width: float
    rho: float
    fy: float
    rho_v: float
    fy_v: float
    rho_h: float
    fy_h: float
    axial: float

    def model(self) -> tuple[Member, Pace]:
        length, height, web = self.length, self.height, self.b
        size = min(height, length / 1.5) / self.rows
        xs = lines([0, self.edge_length, length - self.edge_length, length], size)
        ys = lines([0, height, height + size], size)
        # A column keeps its area where the grid does not follow its edge.
        edge = xs[abs(xs - self.edge_length).argmin()]
        column = self.edge_length * self.edge_width / edge

        def thickness(x: float, y: float) -> float:
            return 10 * web if y > height else web if edge < x < length - edge else column

        member = Member(Mesh(xs, ys), thickness, elastic=lambda x, y: y > height)
        for left, width in zip(xs[:-1], np.diff(xs), strict=True):
            centre = left + width / 2
            in_web = edge < centre < length - edge
            rho, fy = (self.rho_v, self.fy_v) if in_web else (self.rho, self.fy)
            for x in left, left + width:
                member.reinforce((x, 0), (x, ys[-1]), rho * thickness(centre, 0) * width / 2, fy)
        for y in ys[1:-2]:
            member.reinforce((0, y), (length, y), self.rho_h * web * ys[1], self.fy_h)
        if self.axial:
            forces = -self.axial * shares(xs) / length
            member.dead_load = dict(zip(member.dofs(Y, y=ys[-1]), forces, strict=True))
        member.moved = dict.fromkeys(member.dofs(X, y=0) + member.dofs(Y, y=0), 0)
        member.moved[member.dof((length / 2, ys[-1]), X)] = 1
        member.gauges = gauges(member, X)
        member.skew(self.degrees, (0, height), [0, edge, length - edge, length])
        return member, pace(0.007 * height, 30 * height / size * (1 + height / length))


@dataclass(frozen=True, kw_only=True)
class Anchor(Tested):
    """A headed stud at this `depth` in plain concrete, pulled against a wide ring.

    The concrete that bears on its head stays elastic, so that it fails by a cone and not by
    crushing there. It has twice as many rows over its depth.
    """

    depth: float

    def model(self) -> tuple[Member, Pace]:
        depth, size = self.depth, self.depth / (2 * self.rows)
        shank, head, ring = depth / 16, 3 * depth / 16, 3 * depth
        xs = np.r_[
            lines([0, shank, head, 1.5 * depth], size)[:-1],
            lines([1.5 * depth, ring, 3.25 * depth], 2 * size),
        ]
        below = -depth - 3 * size
        ys = np.r_[lines([-2 * depth, below], 2 * size)[:-1], lines([below, -depth, 0], size)]

        def is_stud(centre: Array) -> bool:
            x, y = map(float, centre)
            return x < shank if y > -depth else x < head and y > -depth - size

        def bears(x: float, y: float) -> bool:
            return (x < head and -depth < y < head - depth) or (
                x > ring - 3 * size and y > -2 * size
            )

        member = Member(Mesh(xs, ys, void=is_stud), None, elastic=bears)
        member.moved = dict.fromkeys([*member.dofs(X, x=0), member.dof((ring, 0), Y)], 0)
        on_head = xs[(xs > shank - size / 4) & (xs < head - size / 4)]
        member.moved |= {member.dof((x, -depth), Y): 1 for x in on_head}
        member.gauges = gauges(member, Y)
        return member, pace(0.002 * depth + 0.2, 250 * self.rows)
