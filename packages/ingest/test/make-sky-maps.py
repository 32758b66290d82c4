"""Writes one sky in many layouts with healpy and astropy, and beside them the same sky on driftbeam's grid.

make-sky-maps.py FOLDER         a made-up sky
make-sky-maps.py FOLDER SURVEY  the MPIfR's 408 MHz image, as HEALPix tables
"""
import os
import sys

import healpy as hp
import numpy as np
from astropy.coordinates import FK4, BarycentricMeanEcliptic, SkyCoord
from astropy.io import fits
from astropy.wcs import WCS
from scipy.ndimage import map_coordinates

FRAMES = {"G": "galactic", "C": "icrs", "E": BarycentricMeanEcliptic()}
survey = fits.getdata(sys.argv[2])[0] if len(sys.argv) > 2 else None
os.chdir(sys.argv[1])


def sky(place):
    if survey is not None:
        old = place.transform_to(FK4())
        return map_coordinates(survey, [270 + 3 * old.dec.deg, 540 - 3 * old.ra.wrap_at("180d").deg], order=1)
    x, y, z = place.galactic.cartesian.xyz.value
    return 100 + 60 * np.exp(-((z / 0.12) ** 2)) + 8 * np.sin(9 * x + 1) + 8 * np.cos(11 * y + 5 * z)


def healpix(system, nside=64, nest=False):
    lon, lat = hp.pix2ang(nside, np.arange(12 * nside**2), nest=nest, lonlat=True)
    return sky(SkyCoord(lon, lat, unit="deg", frame=FRAMES[system]))


def image(name, shape, axes, middle=(0, 0), step=(-1, 1), more_axes=0, integer=False, **cards):
    header = fits.Header(cards)
    for i in (0, 1):
        n = i + 1
        header.update({f"CTYPE{n}": axes[i], f"CRVAL{n}": middle[i], f"CRPIX{n}": (shape[i] + 1) / 2, f"CDELT{n}": step[i]})
    data = sky(WCS(header, naxis=2).pixel_to_world(*np.meshgrid(np.arange(shape[0]), np.arange(shape[1]))))
    unit = fits.PrimaryHDU(data.reshape((1,) * more_axes + data.shape), header)
    if integer:
        unit.scale("int16", bscale=0.01, bzero=120)
        unit.header["BLANK"] = -32768
        unit.data[..., :30, :] = -32768
    unit.writeto(name)


ra, dec = np.meshgrid(np.arange(1440) / 4, np.arange(721) / 4 - 90)
sky(SkyCoord(ra, dec, unit="deg")).astype("<f4").tofile("grid.bin")

if survey is not None:
    hp.write_map("G.fits", healpix("G", 256), dtype="f4")
    hp.write_map("C.fits", healpix("C", 256, True), nest=True, dtype="f4")
    sys.exit()

for system in FRAMES:
    hp.write_map(f"ring-{system}.fits", healpix(system), coord=system, dtype="f4")
    hp.write_map(f"nested-{system}.fits", healpix(system, nest=True), nest=True, coord=system, dtype="f8")
    hp.write_map(f"unnamed-{system}.fits", healpix(system), dtype="f4")
hp.write_map("one-a-row.fits.gz", healpix("G", 50), coord="G", fits_IDL=False, dtype="f4")
hp.write_map("mislabelled.fits", healpix("G"), coord="C", dtype="f4")
hp.write_map("flat.fits", np.ones(12 * 16**2), dtype="f4")
hp.write_map("stokes.fits", list(np.outer([1000, 1, 2], healpix("G"))), coord="G", column_units="mK", dtype=np.float32,
             extra_header=[("FREQ", "1.42 GHz")])
north = healpix("C", nest=True)
north[hp.pix2ang(64, np.arange(north.size), nest=True, lonlat=True)[1] < -60] = hp.UNSEEN
hp.write_map("unseen.fits", north, nest=True, coord="C", dtype="f4")
hp.write_map("partial.fits", north, nest=True, coord="C", partial=True, dtype="f4")
noise = np.random.default_rng(1).normal(size=12 * 1024**2)
hp.write_map("noise.fits", noise, coord="G", dtype="f4")

EQUATORIAL = ("RA---CAR", "DEC--CAR")
image("j2000.fits", (360, 180), EQUATORIAL, middle=(180, 0))
image("b1950.fits", (360, 180), EQUATORIAL, EQUINOX=1950.0)
image("galactic.fits", (360, 180), ("GLON-CAR", "GLAT-CAR"), step=(1, -1), more_axes=2)
image("swapped.fits", (180, 360), EQUATORIAL[::-1], step=(1, -1))
image("integer.fits", (360, 180), EQUATORIAL, integer=True)
image("oblique.fits", (500, 400), EQUATORIAL, middle=(2, -40), step=(-0.04, 0.04))
