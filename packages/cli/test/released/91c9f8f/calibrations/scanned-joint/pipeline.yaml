# The pipeline that made this result. To make it again: driftbeam run pipeline.yaml --out DIR
version: 1
antenna:
  kind: frequency-scanned
  name: irkutsk-isr
  site:
    latitude_deg: 52.875
    longitude_deg: 103.255
    height_m: 500
  refractivity: 0.0003
  nominal_beam:
    scan_width_deg: 0.45
    cross_width_deg: 10
  ratings:
    max_scan_width_deg: 0.5
    max_cross_width_deg: 10
    max_sidelobe_db: -10
    gain: 5000
  turn_deg: 7
  tilt_deg: 10
  band:
    low_mhz: 149
    high_mhz: 163
  reference_frequency_mhz: 157.359375
  reversible: true
  scan_law:
    slot_spacing_m: 0.9259259259259259
    speed_of_light_m_s: 300000000
    ribs:
      gap_m: 0.136
      thickness_m: 0.014
      height_m: 0.384
    k_str:
      - 0.00022574274
      - -0.07431684982
      - 6.83939309295
    support_points:
      - frequency_mhz: 154
        scan_deg: 0
      - frequency_mhz: 162
        scan_deg: 30
steps:
  ingest:
    stage: ingest
    with:
      files:
        - ../../recordings/scanned/cyg-a_2025-01-01_0001.csv
        - ../../recordings/scanned/tau-a_2025-01-01_0002.csv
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
