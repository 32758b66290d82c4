# Calibrated by driftbeam: joint method, 2 passes of cyg-a, tau-a. Give this file to --antenna. Keys with no
# comment are as they were described.

kind: frequency-scanned
name: irkutsk-isr
site:
  latitude_deg: 52.875
  longitude_deg: 103.255
  height_m: 500
refractivity: 0.0003
# At 157.359375 MHz: scan width 0.4491° ± 0.0016°, cross width 10.42° ± 0.04°.
nominal_beam:
  scan_width_deg: 0.449067
  cross_width_deg: 10.41652
ratings:
  max_scan_width_deg: 0.5
  max_cross_width_deg: 10
  max_sidelobe_db: -10
  gain: 5000
# Measured: 6.997° ± 0.014°.
turn_deg: 6.997053
# Not measured. With this tilt, the beam's cross offset is -0.75° ± 0.03°.
tilt_deg: 10
band:
  low_mhz: 149
  high_mhz: 163
reference_frequency_mhz: 157.359375
reversible: true
# k_str is measured over 156.46875 to 157.78125 MHz, 161.65625 to 162.28125 MHz. At other frequencies it is
# interpolated or extrapolated, and from one source it can be off by several beam widths. Law, where observed: ±
# 0.0044° at most. Law, elsewhere: ± 0.32° at most. Its terms nearly cancel, so keep every digit. The other keys
# are as described.
scan_law:
  slot_spacing_m: 0.9259259259259259
  speed_of_light_m_s: 300000000
  ribs:
    gap_m: 0.136
    thickness_m: 0.014
    height_m: 0.384
  k_str:
    - 0.00015689204275882136
    - -0.05324732547304925
    - 5.23036746736953
  support_points:
    - frequency_mhz: 154
      scan_deg: 0
    - frequency_mhz: 162
      scan_deg: 30
