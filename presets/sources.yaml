# yaml-language-server: $schema=../schemas/source.schema.json
# Positions are J2000. Sizes are working values: the half-power width of an equivalent Gaussian.
# A centroid's sigma is its distance from that position in two LOFAR sky models, over the root of 2.
# Spectra are on the scale of Perley and Butler (2017), as public catalogues transcribe it.
- name: cyg-a
  aliases: [Cygnus A, 3C 405]
  ra_deg: 299.86815
  dec_deg: 40.73392
  size_arcmin: 1.5
  centroid_sigma_arcsec: 17
  spectrum: { log_coefficients: [3.3498, -1.0022, -0.2246, 0.0227, 0.0425], valid_ghz: [0.05, 12] }
- name: cas-a
  aliases: [Cassiopeia A, 3C 461]
  ra_deg: 350.86642
  dec_deg: 58.81178
  size_arcmin: 3
  centroid_sigma_arcsec: 17
  spectrum: { log_coefficients: [3.3584, -0.7518, -0.0347, -0.0705], valid_ghz: [0.2, 4] }
  fading: { percent_per_year: 0.67, since_year: 2016 }
- name: tau-a
  aliases: [Crab, Taurus A, 3C 144]
  ra_deg: 83.63321
  dec_deg: 22.01446
  size_arcmin: 4
  centroid_sigma_arcsec: 25
  spectrum: { log_coefficients: [2.9516, -0.2173, -0.0473, -0.0674], valid_ghz: [0.05, 4] }
- name: vir-a
  aliases: [Virgo A, 3C 274]
  ra_deg: 187.70593
  dec_deg: 12.39112
  centroid_sigma_arcsec: 46
  spectrum: { log_coefficients: [2.4466, -0.8116, -0.0483], valid_ghz: [0.05, 3] }
- name: hyd-a
  aliases: [Hydra A, 3C 218]
  ra_deg: 139.52375
  dec_deg: -12.09556
  spectrum: { log_coefficients: [1.7795, -0.9176, -0.0843, -0.0139, 0.0295] }
- name: sun
  body: sun
