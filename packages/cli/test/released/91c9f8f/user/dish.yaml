# An invented 30 m dish.
name: simulated-dish
kind: pointed
site: { latitude_deg: 48.5, longitude_deg: 11.0, height_m: 400 }
refractivity: 0.0003
mount: equatorial
reference_frequency_mhz: 2300
nominal_beam: { scan_width_deg: 0.3, cross_width_deg: 0.3 }
ratings: { max_scan_width_deg: 0.4, max_cross_width_deg: 0.4 }
