# The pipeline that made this result. To make it again: driftbeam run pipeline.yaml --out DIR
version: 1
antenna:
  kind: pointed
  name: simulated-dish
  site:
    latitude_deg: 48.5
    longitude_deg: 11
    height_m: 400
  refractivity: 0.0003
  nominal_beam:
    scan_width_deg: 0.3
    cross_width_deg: 0.3
  ratings:
    max_scan_width_deg: 0.4
    max_cross_width_deg: 0.4
  mount: equatorial
  reference_frequency_mhz: 2300
steps:
  ingest:
    stage: ingest
    with:
      files:
        - ../../recordings/pointed/tau-a_2025-01-01_0001.csv
        - ../../recordings/pointed/tau-a_2025-01-01_0002.csv
        - ../../recordings/pointed/tau-a_2025-01-01_0003.csv
        - ../../recordings/pointed/tau-a_2025-01-01_0004.csv
        - ../../recordings/pointed/tau-a_2025-01-01_0005.csv
  flag:
    stage: flag
    needs:
      - ingest
    with:
      exclude_times: []
      exclude_channels_mhz: []
      threshold_sigmas: 6
      scintillation_margin: 3
      max_burst_samples: 60
  ephemeris:
    stage: ephemeris
    needs:
      - flag
    with:
      ut1_minus_utc_s: 0
      sources:
        - name: cyg-a
          aliases:
            - Cygnus A
            - 3C 405
          ra_deg: 299.86815
          dec_deg: 40.73392
          size_arcmin: 1.5
          spectrum:
            log_coefficients:
              - 3.3498
              - -1.0022
              - -0.2246
              - 0.0227
              - 0.0425
            valid_ghz:
              - 0.05
              - 12
        - name: cas-a
          aliases:
            - Cassiopeia A
            - 3C 461
          ra_deg: 350.86642
          dec_deg: 58.81178
          size_arcmin: 3
          spectrum:
            log_coefficients:
              - 3.3584
              - -0.7518
              - -0.0347
              - -0.0705
            valid_ghz:
              - 0.2
              - 4
          fading:
            percent_per_year: 0.67
            since_year: 2016
        - name: tau-a
          aliases:
            - Crab
            - Taurus A
            - 3C 144
          ra_deg: 83.63321
          dec_deg: 22.01446
          size_arcmin: 4
          spectrum:
            log_coefficients:
              - 2.9516
              - -0.2173
              - -0.0473
              - -0.0674
            valid_ghz:
              - 0.05
              - 4
        - name: vir-a
          aliases:
            - Virgo A
            - 3C 274
          ra_deg: 187.70593
          dec_deg: 12.39112
          spectrum:
            log_coefficients:
              - 2.4466
              - -0.8116
              - -0.0483
            valid_ghz:
              - 0.05
              - 3
        - name: hyd-a
          aliases:
            - Hydra A
            - 3C 218
          ra_deg: 139.52375
          dec_deg: -12.09556
          spectrum:
            log_coefficients:
              - 1.7795
              - -0.9176
              - -0.0843
              - -0.0139
              - 0.0295
        - name: sun
          body: sun
  antenna-frame:
    stage: antenna-frame
    needs:
      - ephemeris
  transits:
    stage: transits
    needs:
      - antenna-frame
  scan-law:
    stage: scan-law
    needs:
      - antenna-frame
      - transits
    with:
      method: least-squares
      search_deg: 4
  joint-fit:
    stage: joint-fit
    needs:
      - antenna-frame
      - scan-law
    with:
      turn: auto
      pass_shift_arcmin: 0
      amplitude_scatter: 0.02
      max_iterations: 60
  beam-frame:
    stage: beam-frame
    needs:
      - antenna-frame
      - joint-fit
  pattern:
    stage: pattern
    needs:
      - beam-frame
    with:
      grid_points: 121
  report:
    stage: report
    needs:
      - joint-fit
      - pattern
    with:
      html: false
