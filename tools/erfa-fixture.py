#!/usr/bin/env python3
"""Writes the positions that the ephemeris is tested against. Needs pyerfa (Debian: python3-erfa).

Usage: tools/erfa-fixture.py > packages/core/test/erfa-positions.csv
"""

import random
import warnings
from datetime import datetime, timedelta
from math import degrees, radians

import erfa

# ERFA doubts any year past its table of leap seconds. A few seconds of TT move the Sun by a fraction of an arcsecond.
warnings.simplefilter("ignore", erfa.ErfaWarning)

# Latitude, longitude, height: Irkutsk, HartRAO, Jicamarca and Svalbard.
SITES = [(52.875, 103.255, 500), (-25.88733, 27.68513, 1416), (-11.95, -76.87, 520), (78.15, 16.03, 445)]
# Cygnus A, Cassiopeia A, the Crab, Hydra A, and a source beside each pole.
STARS = [(299.86815, 40.73392), (350.86642, 58.81178), (83.63321, 22.01446), (139.52375, -12.09556)]
STARS += [(37.95, 89.26), (317.2, -88.96)]
SUN = None


def astrometry(site, clock, dut1):
    """ERFA's parameters for a site, with no polar motion and no atmosphere, and the equation of the origins."""
    latitude, longitude, height = site
    return erfa.apco13(*erfa.dtf2d("UTC", *clock), dut1, radians(longitude), radians(latitude), height, *[0] * 6)


def observe(target, astrom):
    if target is SUN:
        direction = erfa.ab(-astrom["eh"], astrom["v"], astrom["em"], astrom["bm1"])
        intermediate = erfa.c2s(erfa.rxp(astrom["bpn"], direction))
    else:
        intermediate = erfa.atciqz(radians(target[0]), radians(target[1]), astrom)
    azimuth, zenith_distance, *_ = erfa.atioq(*intermediate, astrom)
    return degrees(azimuth), 90 - degrees(zenith_distance)


def write(case, site, target, clock, dut1=0.0):
    azimuth, elevation = observe(target, astrometry(site, clock, dut1)[0])
    stamp = "{:04}-{:02}-{:02}T{:02}:{:02}:{:02}Z".format(*clock)
    print(case, *site, *(target or ("", "")), stamp, dut1, f"{azimuth:.7f}", f"{elevation:.7f}", sep=",")


def overhead(site, clock, degrees_north):
    """The J2000 position that is then on the meridian, so far north of the zenith."""
    astrom, _ = astrometry(site, clock, 0)
    ra, dec = erfa.aticq(*erfa.atoiq("H", 0, radians(site[0] + degrees_north), astrom), astrom)
    return round(degrees(ra), 6), round(degrees(dec), 6)


def clock_of(moment):
    return moment.timetuple()[:6]


def main():
    draw = random.Random(1)
    print("case,latitude_deg,longitude_deg,height_m,ra_deg,dec_deg,time,ut1_minus_utc_s,azimuth_deg,elevation_deg")
    for year in range(1990, 2051):
        for target in [*draw.sample(STARS, 3), SUN, SUN]:
            moment = datetime(year, 1, 1) + timedelta(seconds=draw.randrange(365 * 86400))
            write("years", draw.choice(SITES), target, clock_of(moment), round(draw.uniform(-0.9, 0.9), 2))
    for site, year in zip(SITES, [1990, 2013, 2031, 2050]):
        moment = datetime(year, 5, 5, 15, 20, 7)
        for case, degrees_north in [("meridian", -30), ("meridian", 10), ("zenith", 0), ("zenith", 0.01)]:
            target = overhead(site, clock_of(moment), degrees_north)
            for seconds in [-60, -1, 0, 1, 60]:
                write(case, site, target, clock_of(moment + timedelta(seconds=seconds)))
    for site in SITES[:2]:
        for target in [STARS[3], SUN]:
            write("leap-second", site, target, (2016, 12, 31, 23, 59, 59), -0.41)
            write("leap-second", site, target, (2016, 12, 31, 23, 59, 60), -0.41)
            write("leap-second", site, target, (2017, 1, 1, 0, 0, 0), 0.59)
            write("leap-second", site, target, (2017, 1, 1, 0, 0, 1), 0.59)


if __name__ == "__main__":
    main()
