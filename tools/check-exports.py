"""Verifies a pattern's FITS file with astropy: check-exports.py RESULT/exports/pattern.fits

Prints JSON that says, for each image, where the file's coordinates put the peak and the first sidelobes.
Any complaint from astropy is an error.
"""

import json
import sys
import warnings

import numpy as np
from astropy.io import fits
from astropy.wcs import WCS

LOBE_HALF_WINDOW_PIXELS = 4


def first_sidelobe(cut, peak, step):
    """The first pixel from the peak that is the highest of its neighbourhood, or None."""
    half = LOBE_HALF_WINDOW_PIXELS
    for at in range(peak + step * half, len(cut) - half if step > 0 else half, step):
        if cut[at] == np.max(cut[at - half : at + half + 1]):
            return at
    return None


def describe(hdu):
    wcs = WCS(hdu.header)
    row, column = np.unravel_index(np.nanargmax(hdu.data), hdu.data.shape)

    def place(at):
        cross, scan = wcs.pixel_to_world(column, at)
        return {"cross_deg": cross.to_value("deg"), "scan_deg": scan.to_value("deg"), "power": hdu.data[at, column]}

    lobes = [first_sidelobe(hdu.data[:, column], row, step) for step in (-1, 1)]
    return {
        "axes": list(wcs.wcs.ctype),
        "antenna": hdu.header["TELESCOP"],
        "frequency_hz": hdu.header["FREQ"],
        "unmeasured": int(np.isnan(hdu.data).sum()),
        "peak": place(row),
        "sidelobes": [place(at) for at in lobes if at is not None],
    }


warnings.simplefilter("error")
with fits.open(sys.argv[1]) as images:
    images.verify("exception")
    print(json.dumps({hdu.name: describe(hdu) for hdu in images}, default=float))
