# yaml-language-server: $schema=../schemas/source.schema.json
# Positions are J2000. Sizes are working values: the half-power width of an equivalent Gaussian.
# A centroid's sigma is its distance from that position in two LOFAR sky models, over the root of 2.
# Spectra are on the scale of Perley and Butler (2017), as public catalogues transcribe it.
# diffuse_sky is from tools/diffuse-sky.mjs. rms_k is the rms about a straight line of the 408 MHz survey of Haslam et al.
# (1982), with the source filled in, seen through round Gaussian beams as it drifts two widths each way. The index
# compares the same in the 1420 MHz survey of Stockert and Villa Elisa, for the 10° beam.
- name: cyg-a
  aliases: [Cygnus A, 3C 405]
  ra_deg: 299.86815
  dec_deg: 40.73392
  size_arcmin: 1.5
  centroid_sigma_arcsec: 17
  spectrum: { log_coefficients: [3.3498, -1.0022, -0.2246, 0.0227, 0.0425], valid_ghz: [0.05, 12] }
  diffuse_sky: { rms_k: [3.5, 22, 20, 19, 7.9], spectral_index: -2.5 }
- name: cas-a
  aliases: [Cassiopeia A, 3C 461]
  ra_deg: 350.86642
  dec_deg: 58.81178
  size_arcmin: 3
  centroid_sigma_arcsec: 17
  spectrum: { log_coefficients: [3.3584, -0.7518, -0.0347, -0.0705], valid_ghz: [0.2, 4] }
  fading: { percent_per_year: 0.67, since_year: 2016 }
  diffuse_sky: { rms_k: [8.4, 13, 8, 4.9, 6.2], spectral_index: -2.6 }
- name: tau-a
  aliases: [Crab, Taurus A, 3C 144]
  ra_deg: 83.63321
  dec_deg: 22.01446
  size_arcmin: 4
  centroid_sigma_arcsec: 25
  spectrum: { log_coefficients: [2.9516, -0.2173, -0.0473, -0.0674], valid_ghz: [0.05, 4] }
  diffuse_sky: { rms_k: [1, 2.3, 2.5, 3.8, 4.5], spectral_index: -3 }
- name: vir-a
  aliases: [Virgo A, 3C 274]
  ra_deg: 187.70593
  dec_deg: 12.39112
  centroid_sigma_arcsec: 46
  spectrum: { log_coefficients: [2.4466, -0.8116, -0.0483], valid_ghz: [0.05, 3] }
  diffuse_sky: { rms_k: [0.31, 0.42, 1.2, 1.4, 3.2], spectral_index: -3 }
- name: hyd-a
  aliases: [Hydra A, 3C 218]
  ra_deg: 139.52375
  dec_deg: -12.09556
  spectrum: { log_coefficients: [1.7795, -0.9176, -0.0843, -0.0139, 0.0295] }
  diffuse_sky: { rms_k: [0.14, 0.63, 1.2, 1.7, 3.3], spectral_index: -3.4 }
- name: sun
  body: sun
