"""Holds a result's exports/pattern.beamfits, as pyuvdata reads it, against `driftbeam response`.

    python check-beamfits.py RESULT_DIR

It needs pyuvdata (conda-forge) and a build; DRIFTBEAM_BIN names another than dist/driftbeam.js. It compares 100 random
directions, half of them in the main lobe, and exits 1 if any differs by over 1 % of the peak. A warning is an error.
"""

import json
import os
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
from pyuvdata import UVBeam

DIRECTIONS = 100
CANDIDATES = 20_000
MAIN_LOBE = 0.1
TOLERANCE = 0.01
COMMAND = os.environ.get("DRIFTBEAM_BIN", Path(__file__).parent.parent / "dist" / "driftbeam.js")


def response(result, beam, azimuth_rad, zenith_rad):
    """driftbeam's power in directions that are given as pyuvdata counts them. NaN beyond the data."""
    columns = {
        "azimuth_deg": (90 - np.degrees(azimuth_rad)) % 360,
        "elevation_deg": 90 - np.degrees(zenith_rad),
        "frequency_mhz": beam.freq_array[0] / 1e6,
    }
    if beam.mount_type != "fixed":
        columns |= {"pointing_azimuth_deg": 180, "pointing_elevation_deg": 90}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "directions.csv"
        rows = np.column_stack(np.broadcast_arrays(*columns.values()))
        np.savetxt(path, rows, fmt="%.9f", delimiter=",", header=",".join(columns), comments="")
        printed = subprocess.run(["node", COMMAND, "response", result, path, "--json"], capture_output=True, text=True)
    if printed.returncode != 0:
        sys.exit(printed.stderr)
    return np.array([row["power"] for row in json.loads(printed.stdout)["rows"]], dtype=float)


def main(result):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        beam = UVBeam.from_file(Path(result) / "exports" / "pattern.beamfits")
    random = np.random.default_rng(1)
    # The grid may be a whole ring of the sky, so only the azimuths that hold any power are tried.
    azimuths = random.choice(beam.axis1_array[beam.data_array.any(axis=(0, 1, 2, 3))], CANDIDATES)
    step = beam.axis1_array[1] - beam.axis1_array[0]
    azimuth = np.clip(azimuths + random.uniform(-step, step, CANDIDATES), *beam.axis1_array[[0, -1]])
    zenith = random.uniform(*beam.axis2_array[[0, -1]], CANDIDATES)
    expected = response(result, beam, azimuth, zenith)
    lobe = np.flatnonzero(expected >= MAIN_LOBE)[: DIRECTIONS // 2]
    chosen = np.concatenate([lobe, np.flatnonzero(expected < MAIN_LOBE)[: DIRECTIONS - len(lobe)]])
    if len(lobe) < DIRECTIONS // 2 or len(chosen) < DIRECTIONS:
        sys.exit("The file's grid does not cover the beam.")
    found = beam.interp(az_array=azimuth[chosen], za_array=zenith[chosen], return_basis_vector=False)[0].ravel()
    worst = np.max(np.abs(found - expected[chosen]))
    grid = f"{beam.Naxes1} by {beam.Naxes2}"
    print(f"{len(chosen)} directions, a grid of {grid}: the largest difference is {100 * worst:.3f} % of the peak")
    return 0 if worst <= TOLERANCE else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
