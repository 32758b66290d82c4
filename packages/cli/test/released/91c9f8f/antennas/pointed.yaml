# Calibrated by driftbeam: joint method, 5 passes of tau-a. Give this file to --antenna. Keys with no comment
# are as they were described.

kind: pointed
name: simulated-dish
site:
  latitude_deg: 48.5
  longitude_deg: 11
  height_m: 400
refractivity: 0.0003
# At 2300 MHz: scan width 0.283° ± 0.013°, cross width 0.310° ± 0.006°.
nominal_beam:
  scan_width_deg: 0.282718
  cross_width_deg: 0.309678
ratings:
  max_scan_width_deg: 0.4
  max_cross_width_deg: 0.4
mount: equatorial
reference_frequency_mhz: 2300
