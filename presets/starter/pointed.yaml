# yaml-language-server: $schema=../../schemas/antenna.schema.json
# An invented 10 m dish. Replace each value by your antenna's.
name: simulated-dish            # shown in results
kind: pointed                   # the beam's direction does not depend on frequency

site:                           # numbers, or text such as 48d30m00s
  latitude_deg: 48.5            # positive north
  longitude_deg: 11.0           # positive east: a western longitude is negative
  height_m: 400
refractivity: 0.0003            # the air's refractive index, less 1; 0 turns refraction off

# The axes of the result. equatorial: cross runs east and scan south. alt-az: along azimuth and down in elevation.
mount: equatorial

# The simulated recordings have azimuth_deg and elevation_deg columns. If yours have none, say where the dish stood:
# pointing: { azimuth_deg: 180, elevation_deg: 63.5 }

reference_frequency_mhz: 1420   # widths are stated at this frequency

# Optional: rough half-power widths, about 70 degrees x wavelength / diameter. They guide the search for transits.
nominal_beam: { scan_width_deg: 1.5, cross_width_deg: 1.5 }

# Optional: what the antenna should achieve. The report says whether each specification is met.
ratings: { max_scan_width_deg: 1.8, max_cross_width_deg: 1.8 }
