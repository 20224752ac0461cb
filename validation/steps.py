"""Writes steps of a tested deep beam with fixed cracks, for `make bench-member`.

The first line of the file has PROPS. Each other has one point in one step: its strain, increment
and stress, its band's width, and its state. The points are in the solver's order.
"""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from toolkit.solution import Array
from validation.experiments import MEMBERS
from validation.plane import Analysis
from validation.product import Law, calibrate
from validation.reinforced import Tested, goes_on

# One step is kept in so many readings.
EVERY = 5


def next_step(analysis: Analysis) -> Array:
    """Takes one step, and returns a row for each point of concrete."""
    before, states = analysis.cells.copy(), analysis.statev.copy()
    analysis.take(np.array([analysis.next_speeds()[0]]), np.ones(1))
    strain, stress = before["points"]["strain"], before["points"]["stress"]
    bands = np.broadcast_to(before["band"][:, None, None], (*strain.shape[:2], 1))
    parts = strain, analysis.cells["points"]["strain"] - strain, stress, bands, states
    rows: Array = np.concatenate(parts, axis=-1)[before["elastic"] == 0]
    return rows.reshape(-1, rows.shape[-1])


def steps(analysis: Analysis) -> Iterator[Array]:
    """From the first load to collapse."""
    while goes_on(analysis):
        analysis.advance()
        if len(analysis.load) % EVERY == 0:
            yield next_step(analysis)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    file, test = parser.parse_args().file, MEMBERS["deep"][0]
    assert isinstance(test.specimen, Tested)
    (member, pace), material = test.specimen.model(), calibrate(test.specimen.concrete, Law.FIXED)
    # Every point is called in every step, as in a host.
    rows = np.concatenate(list(steps(Analysis(member, material, replace(pace, lag=0)))))
    with file.open("w") as out:
        for row in (material.props, *rows.tolist()):
            print(*row, file=out)
    statuses = np.bincount(rows[:, -material.nstatv + 1].astype(int), minlength=4) / len(rows)
    shares = ", ".join(f"{100 * share:.0f}" for share in statuses)
    print(f"{test.name}: {len(rows)} points; sound, damaged, cracked and crushed: {shares} %")


if __name__ == "__main__":
    main()
