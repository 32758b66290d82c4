# yaml-language-server: $schema=../../schemas/antenna.schema.json
# An invented slotted line, lying roughly north to south. Replace each value by your antenna's.
name: simulated-array           # shown in results
kind: frequency-scanned         # frequency steers the beam along the long axis

site:                           # numbers, or text such as 48d30m00s
  latitude_deg: 48.5            # positive north
  longitude_deg: 11.0           # positive east: a western longitude is negative
  height_m: 400
refractivity: 0.0003            # the air's refractive index, less 1; 0 turns refraction off

turn_deg: 12                    # of the long axis's north end, towards the west
tilt_deg: 0                     # of the normal about the long axis, towards the west

band: { low_mhz: 198, high_mhz: 212 }   # the law is given over this range
reference_frequency_mhz: 203    # widths are stated at this frequency
reversible: false               # true if it can also be fed from the other end

# The law as designed: where the search starts. Scan angles are from the normal, positive south.
scan_law:
  slot_spacing_m: 0.7           # between the radiators
  support_points:               # up to three; or give the polynomial k_str
    - { frequency_mhz: 200, scan_deg: 0 }
    - { frequency_mhz: 210, scan_deg: 30 }

# Optional: rough half-power widths. They guide the search for transits.
nominal_beam: { scan_width_deg: 0.6, cross_width_deg: 8 }

# Optional: what the antenna should achieve. The report says whether each specification is met.
ratings: { max_scan_width_deg: 0.7, max_cross_width_deg: 10, max_sidelobe_db: -10 }
