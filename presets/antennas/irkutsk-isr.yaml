# yaml-language-server: $schema=../../schemas/antenna.schema.json
# The Irkutsk Incoherent Scatter Radar. Geometry and specifications are those of Medvedev, Zavorin, Lebedev, Lubyshev
# and Nosov; the site is from the operators' public code.
name: irkutsk-isr
kind: frequency-scanned
site: { latitude_deg: 52.875, longitude_deg: 103.255, height_m: 500 }
refractivity: 0.0003
turn_deg: 7
tilt_deg: 10
band: { low_mhz: 149, high_mhz: 163 }
reference_frequency_mhz: 157.359375
reversible: true
scan_law:
  # The paper gives no slot spacing. Its coefficients follow from 300/324 m together with a rounded speed of
  # light, and from no spacing at all with the exact one.
  slot_spacing_m: 0.9259259259259259
  speed_of_light_m_s: 300000000
  ribs: { gap_m: 0.136, thickness_m: 0.014, height_m: 0.384 }
  k_str: [0.00022574274, -0.07431684982, 6.83939309295]
  support_points:
    - { frequency_mhz: 154, scan_deg: 0 }
    - { frequency_mhz: 162, scan_deg: 30 }
nominal_beam: { scan_width_deg: 0.45, cross_width_deg: 10 }
ratings: { max_scan_width_deg: 0.5, max_cross_width_deg: 10, max_sidelobe_db: -10, gain: 5000 }
